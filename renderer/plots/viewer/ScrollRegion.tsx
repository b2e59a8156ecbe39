import type { ComponentProps } from 'react';

/** A named part of the page that scrolls, which it can do by keyboard only if it takes the focus. */
export function ScrollRegion({ label, ...rest }: { readonly label: string } & ComponentProps<'section'>) {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
  return <section aria-label={label} tabIndex={0} {...rest} />;
}
