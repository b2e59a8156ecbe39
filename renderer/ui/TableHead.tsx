/** The head of a `.table`: a column of names, then columns of numbers. */
export function TableHead({ first, numeric }: { readonly first: string; readonly numeric: readonly string[] }) {
  return (
    <thead>
      <tr>
        <th scope="col">{first}</th>
        {numeric.map((heading) => (
          <th key={heading} scope="col" className="numeric">
            {heading}
          </th>
        ))}
      </tr>
    </thead>
  );
}
