/** The longer side of the page, in CSS pixels: that of A4. */
const LONGER_SIDE = 1123;
const MARGIN = 24;

/** A page in the drawing's proportions. The SVG is an image there, so nothing in it can run or load. */
export function printPage(svg: string): string {
  const box =
    /viewBox="([^"]*)"/
      .exec(svg)?.[1]
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? [];
  const [boxWidth, boxHeight] = box[2] > 0 && box[3] > 0 ? box.slice(2) : [Math.SQRT2, 1];
  const scale = (LONGER_SIDE - 2 * MARGIN) / Math.max(boxWidth, boxHeight);
  const [width, height] = [boxWidth, boxHeight].map((side) => Math.ceil(side * scale));
  return `<!doctype html><meta charset="utf-8">
<style>
  @page { size: ${width + 2 * MARGIN}px ${height + 2 * MARGIN + 1}px; margin: ${MARGIN}px }
  body { margin: 0 }
  img { display: block; width: ${width}px; height: ${height}px }
</style>
<img alt="" src="data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}">`;
}
