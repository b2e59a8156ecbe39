import { DASHES, type DisplayList, LINE_WIDTH } from '../symbols/display-list.ts';
import { heightOf, matrixOf, widthOf } from '../symbols/geometry.ts';
import { INKS } from '../symbols/inks.ts';
import { BASELINE, FONTS } from '../symbols/text.ts';

const PIXELS_PER_UNIT = 3;
const MOST_PIXELS_ACROSS = 8000;

/** Painted directly, since an SVG drawn as an image could not use the window's font. */
export async function schematicPng({ box, shapes, words }: DisplayList, paper = INKS.light.sheet): Promise<Uint8Array> {
  const scale = Math.min(PIXELS_PER_UNIT, MOST_PIXELS_ACROSS / Math.max(widthOf(box), heightOf(box)));
  const canvas = new OffscreenCanvas(Math.ceil(widthOf(box) * scale), Math.ceil(heightOf(box) * scale));
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('The picture could not be drawn.');
  pen.fillStyle = paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  pen.translate(-box.left, -box.top);
  Object.assign(pen, { lineWidth: LINE_WIDTH, lineCap: 'round', lineJoin: 'round' });
  for (const { path, ink, style, placement } of shapes) {
    pen.save();
    if (placement) pen.transform(...matrixOf(placement));
    Object.assign(pen, { fillStyle: INKS.light[ink], strokeStyle: INKS.light[ink] });
    if (style === 'dashed') pen.setLineDash(DASHES);
    if (style === 'fill' || style === 'solid') pen.fill(new Path2D(path));
    if (style !== 'fill') pen.stroke(new Path2D(path));
    pen.restore();
  }
  for (const { text, x, y, ink, size, anchor, bold, upwards } of words) {
    pen.save();
    pen.translate(x, y);
    if (upwards) pen.rotate(-Math.PI / 2);
    pen.font = `${bold ? 600 : 400} ${size}px ${FONTS}`;
    pen.textAlign = anchor === 'middle' ? 'center' : anchor;
    pen.fillStyle = INKS.light[ink];
    pen.fillText(text, 0, BASELINE * size);
    pen.restore();
  }
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
