/** JSON in which the order of keys does not count, as the file gives keys back in the order of its schema. */
export const sortedJson = (root: unknown): string =>
  JSON.stringify(root, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
