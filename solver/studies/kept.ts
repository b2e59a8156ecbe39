import { z } from 'zod';
import type { Check } from '../analyses/result.ts';
import type { Expr } from '../expression/expr.ts';
import { designSchema } from '../schematic/design.ts';
import type { StudyResult } from './study.ts';

/** A study's result as a project keeps it. */
export interface KeptStudy {
  readonly result: StudyResult;
  /** All that the result depends on, as text: it is out of date once the design gives another. */
  readonly inputs: string;
  readonly seconds: number;
}

const MEGABYTE = 2 ** 20;
export const MOST_KEPT_BYTES = 64 * MEGABYTE;
/** What JSON puts round a remark's message. */
const REMARK_BYTES = 48;

/** Why the result is too large to keep, if it is. */
export function sizeProblem({ points, axes, columns, envelopes, remarks }: StudyResult): string | undefined {
  const arrays = [
    points,
    ...[...axes, ...columns].map(({ values }) => values),
    ...envelopes.flatMap(({ x, low, high, nominal }) => (nominal ? [x, low, high, nominal] : [x, low, high])),
  ];
  const bytes =
    arrays.reduce((sum, { byteLength }) => sum + byteLength, 0) +
    remarks.reduce((sum, { message }) => sum + message.length + REMARK_BYTES, 0);
  if (bytes <= MOST_KEPT_BYTES) return undefined;
  return `It has ${Math.ceil(bytes / MEGABYTE)} MB, and a project keeps ${MOST_KEPT_BYTES / MEGABYTE} MB of a study.`;
}

const text = z.string();
const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);
/** JSON writes NaN as null. */
const numberOrNaN = z.union([z.number(), z.nan(), z.null().transform(() => Number.NaN)]);

const expr: z.ZodType<Expr> = z.lazy(() =>
  z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('number'), value: z.number() }),
    z.object({ kind: z.literal('name'), name: text }),
    z.object({ kind: z.literal('voltage'), plus: text, minus: text }),
    z.object({ kind: z.literal('current'), part: text }),
    z.object({ kind: z.literal('call'), fn: text, args: z.array(expr) }),
  ]),
);

const factor = z.object({
  target: text,
  unit: text,
  nominal: numberOrNaN,
  formula: expr.optional(),
  tolerance: designSchema.shape.tolerances.unwrap().element.optional(),
});

const column = z.object({
  name: text,
  measurement: text,
  unit: text,
  values: numbers,
  problem: text.optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  nominal: z.number().optional(),
  swings: numbers.optional(),
});

const envelope = z.object({
  analysisId: text,
  expression: text,
  unit: text,
  axis: z.object({ name: text, unit: text, logarithmic: z.boolean().optional() }),
  x: numbers,
  low: numbers,
  high: numbers,
  nominal: numbers.optional(),
});

const check: z.ZodType<Check> = z.object({
  status: z.enum(['agrees', 'differs', 'unchecked']),
  reason: text.optional(),
  rows: z.array(z.object({ signal: text, unit: text, averaged: z.number(), switched: z.number() })),
  parts: z.array(text).optional(),
  at: z.record(text, z.number()).optional(),
  isExpected: z.boolean().optional(),
});

function fitsTogether({ study, factors, count, points, axes, columns, remarks, envelopes }: StudyResult): boolean {
  const onAxes = axes.reduce((product, { values }) => product * values.length, 1);
  return (
    points.length === count * factors.length &&
    (study.kind === 'sweep' ? axes.length === factors.length && onAxes === count : axes.length === 0) &&
    (study.kind !== 'sensitivity' || count === 2 * factors.length) &&
    columns.every(({ values, swings }) => values.length === count && (!swings || swings.length === factors.length)) &&
    remarks.every(({ point }) => point < count) &&
    envelopes.every(({ x, low, high, nominal = x }) => [low, high, nominal].every(({ length }) => length === x.length))
  );
}

const result = z.object({
  study: designSchema.shape.studies.unwrap().element,
  design: designSchema,
  factors: z.array(factor).min(1),
  count: z.int().min(1),
  points: numbers,
  axes: z.array(z.object({ values: numbers, logarithmic: z.boolean() })).max(2),
  columns: z.array(column).min(1),
  unchecked: z.array(text),
  remarks: z.array(z.object({ point: z.int().min(0), failed: z.boolean(), message: text })),
  envelopes: z.array(envelope),
  check: check.optional(),
});

export const keptStudySchema: z.ZodType<KeptStudy> = z
  .object({ result, inputs: text, seconds: z.number().min(0) })
  .refine((kept) => fitsTogether(kept.result), 'its parts do not fit together');
