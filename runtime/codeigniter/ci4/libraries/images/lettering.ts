import { bool, byteLength, float, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import {
  imagealphablending,
  imagecolorclosestalpha,
  imagefontheight,
  imagefontwidth,
  imagestring,
  imagettfbbox,
  imagettftext,
} from '../../../../php/library/index.js';
import { listOf, merged, strip } from '../../wiring/reading.js';
import type { Size } from './geometry.js';

const DEFAULTS = {
  fontSize: 16,
  color: 'ffffff',
  opacity: 1,
  vAlign: 'bottom',
  hAlign: 'center',
  shadowColor: '000000',
  shadowOffset: 3,
};

function channelsOf(color: Value): [number, number, number] {
  const digits = strip(str(color), '# ');
  const [red, green, blue] = Buffer.from(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 'hex');
  return [red, green, blue];
}

/** Writes on a GD image. As in the framework, an `opacity` of 1 is fully clear. */
export function writeText(canvas: Mixed, words: string, given: Value, [width, height]: Size): void {
  const options = merged(DEFAULTS, given);
  const [size, padding, shadow, hOffset, vOffset] = ['fontSize', 'padding', 'shadowOffset', 'hOffset', 'vOffset'].map(
    (name) => float(options.get(name)),
  );
  const [font, hAlign, vAlign] = ['fontPath', 'hAlign', 'vAlign'].map((name) => str(options.get(name)));
  const box = font ? listOf(imagettfbbox(size, 0, font, words)) : undefined;
  const [across, tall] = box
    ? [box[2] - box[0], size]
    : [imagefontwidth(size) * byteLength(words), imagefontheight(size)];
  const x =
    hAlign === 'right'
      ? width - across - shadow - padding - hOffset
      : hOffset + padding + (hAlign === 'center' ? Math.floor((width - across) / 2) : 0);
  const y =
    vAlign === 'bottom'
      ? height - tall * 1.5 - shadow - padding + vOffset
      : vOffset + (vAlign === 'middle' ? (height - tall) / 2 - shadow : padding);
  const paint = (color: Value, shift: number): void => {
    const ink = imagecolorclosestalpha(canvas, ...channelsOf(color), toInt(float(options.get('opacity')) * 127));
    if (font) imagettftext(canvas, size, 0, toInt(x + shift), toInt(y + shift + tall), ink, font, words);
    else imagestring(canvas, size, toInt(x + shift), toInt(y + shift), words, ink);
  };
  imagealphablending(canvas, true);
  if (bool(options.get('withShadow'))) paint(options.get('shadowColor'), shadow);
  paint(options.get('color'), 0);
}
