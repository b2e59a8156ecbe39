/** An inductor's voltage over one period: the volt-seconds above the axis equal those below. */
export function Logo({ size }: { size: number }) {
  return (
    <svg width={size} height={size} viewBox="0 0 32 32" aria-hidden="true" className="logo">
      <rect width="32" height="32" rx="7" fill="var(--accent)" />
      <path d="M6 18V8h7v10zM13 18h14v5H13z" fill="var(--on-accent)" opacity="0.3" />
      <path
        d="M6 18V8h7v15h14v-5"
        fill="none"
        stroke="var(--on-accent)"
        strokeWidth="2.2"
        strokeLinejoin="round"
        strokeLinecap="round"
      />
    </svg>
  );
}
