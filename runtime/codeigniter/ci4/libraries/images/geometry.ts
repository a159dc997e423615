import type { Value } from '../../../../php/core.js';

export type Size = [width: number, height: number];

/** The wanted size, with the side that is not the `master` changed so that the image keeps its shape. */
export function proportioned([width, height]: Size, [fullWidth, fullHeight]: Size, master: Value): Size {
  const wider = width && height ? fullHeight / fullWidth < height / width : !height;
  if (master === 'width' || (master !== 'height' && wider))
    return [width, width ? Math.ceil((width * fullHeight) / fullWidth) : height];
  return [height ? Math.ceil((fullWidth * height) / fullHeight) : width, height];
}

/** The largest part of an image that has the wanted shape. */
export function largestPart([width, height]: Size, [fullWidth, fullHeight]: Size): Size {
  return width / fullWidth > height / fullHeight
    ? [fullWidth, Math.trunc((fullWidth * height) / width)]
    : [Math.trunc((fullHeight * width) / height), fullHeight];
}

/** The corner of a part that lies at `center`, `top`, `bottom-right` and so on. */
export function cornerAt(position: string, part: Size, full: Size): Size {
  const known = /^(?:center|left|right|(?:top|bottom)(?:-left|-right)?)$/.test(position);
  const along = (side: 0 | 1, start: string, end: string): number =>
    !known || position.includes(start) ? 0 : Math.floor((full[side] - part[side]) / (position.includes(end) ? 1 : 2));
  return [along(0, 'left', 'right'), along(1, 'top', 'bottom')];
}
