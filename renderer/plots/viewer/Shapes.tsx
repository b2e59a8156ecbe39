import { createElement, memo, type ReactElement } from 'react';
import type { Shape } from '../../figures/drawing/shapes.ts';

function element({ tag, attributes, text, children }: Shape, key: number): ReactElement {
  return createElement(tag, { key, ...attributes }, text ?? children?.map(element));
}

export const Shapes = memo(({ shapes }: { readonly shapes: readonly Shape[] }) => shapes.map(element));
