import { absolutePath, float, str, toInt } from '../../../../php/core.js';
import { Image } from '../../../images/image.js';
import type { ImageSettings } from './image-settings.js';

/** The heights of GD's five built-in fonts. */
const BUILT_IN_HEIGHTS = [8, 13, 13, 16, 15];

/** Where a mark's corner goes along one axis. An offset moves it in from the far edge, but padding moves it out. */
function position(alignment: string, free: number, offset: number, padding: number): number {
  const side = alignment[0]?.toUpperCase();
  if (side === 'B' || side === 'R') return free - offset + padding;
  return (side === 'M' || side === 'C' ? free / 2 : 0) + offset + padding;
}

function corner(base: Image, mark: Image, settings: ImageSettings, margin: number = 0): [x: number, y: number] {
  const padding = float(settings.wm_padding);
  return [
    position(str(settings.wm_hor_alignment), base.width - mark.width - margin, float(settings.wm_hor_offset), padding),
    position(
      str(settings.wm_vrt_alignment),
      base.height - mark.height - margin,
      float(settings.wm_vrt_offset),
      padding,
    ),
  ];
}

function fullColor(color: string): string {
  const digits = /^#?([\da-f]{6}|[\da-f]{3})$/i.exec(color)?.[1] ?? 'ffffff';
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
}

/** A mark that is see-through at the sample point keeps its own alpha. Otherwise that point's colour is made clear. */
export function withOverlay(base: Image, mark: Image, settings: ImageSettings): Promise<Image> {
  const sample = mark.colorAt(toInt(settings.wm_x_transp), toInt(settings.wm_y_transp));
  const seeThrough = sample !== undefined && (sample & 0xff) < 0xff;
  return base.overlay(
    seeThrough ? mark : mark.faded(float(settings.wm_opacity) / 100, sample),
    ...corner(base, mark, settings),
  );
}

export async function withText(base: Image, settings: ImageSettings): Promise<Image> {
  if (!str(settings.wm_text).trim()) return base;
  const asked = toInt(settings.wm_font_size) || 17;
  const fontFile = settings.wm_use_truetype ? absolutePath(settings.wm_font_path) : undefined;
  const size = fontFile ? Math.round((asked * 96) / 72) : BUILT_IN_HEIGHTS[Math.min(Math.max(asked, 1), 5) - 1];
  const draw = (color: string): Promise<Image> =>
    Image.ofText(str(settings.wm_text), { color: fullColor(color), size, fontFile });
  const distance = settings.wm_use_drop_shadow ? toInt(settings.wm_shadow_distance) : 0;
  const text = await draw(settings.wm_font_color);
  const [x, y] = corner(base, text, settings, distance);
  const ground = settings.wm_use_drop_shadow
    ? await base.overlay(await draw(settings.wm_shadow_color), x + distance, y + distance)
    : base;
  return ground.overlay(text, x, y);
}
