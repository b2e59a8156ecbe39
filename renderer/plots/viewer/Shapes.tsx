import { createElement, memo, type ReactElement } from 'react';
import type { SvgNode } from '../../figures/drawing/shapes.ts';

function element({ tag, attributes, text, children }: SvgNode, key: number): ReactElement {
  return createElement(tag, { key, ...attributes }, text ?? children?.map(element));
}

export const Shapes = memo(({ shapes }: { readonly shapes: readonly SvgNode[] }) => shapes.map(element));
