// The picture is 40 by 30, black, with a red top left quarter. GD puts that quarter where these tests expect it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Image } from '../../runtime/codeigniter/images/image.js';
import { HOME } from '../support/projects.js';
import { converted, serve } from './serving.js';

const [RED, BLACK] = [0xff0000ff, 0x000000ff];
let out: string;
let app: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  const flag = readFileSync(join(HOME, 'fixtures/conformance/classic-stores/files/pictures/flag.png'));
  const methods = `public function index($action) {
    $this->load->library('image_lib', json_decode(file_get_contents('php://input'), TRUE) + array('source_image' => 'flag.png', 'new_image' => 'new.png'));
    if ( ! $this->image_lib->$action()) echo $this->image_lib->display_errors();
  }`;
  out = await converted(methods, { 'flag.png': flag, 'cut.png': flag.subarray(0, 60) });
  app = await serve(out);
});

const edit = (action: string, settings: object) => app.get(`index/${action}`, { body: JSON.stringify(settings) });

async function edited(action: string, settings: object) {
  expect((await edit(action, settings)).text).toBe('');
  return Image.decode(readFileSync(join(out, 'new.png')));
}

/** Clockwise from the top left. */
function corners(image: Image) {
  const [right, bottom] = [image.width - 1, image.height - 1];
  return [image.colorAt(0, 0), image.colorAt(right, 0), image.colorAt(right, bottom), image.colorAt(0, bottom)];
}

test.each([
  ['rotate', { rotation_angle: 90 }, [BLACK, BLACK, BLACK, RED]],
  ['rotate', { rotation_angle: 'hor' }, [BLACK, RED, BLACK, BLACK]],
  ['rotate', { rotation_angle: 'vrt' }, [BLACK, BLACK, BLACK, RED]],
  ['resize', { width: 20 }, [RED, BLACK, BLACK, BLACK]],
  ['crop', { width: 10, height: 5, x_axis: 15, maintain_ratio: false }, [RED, BLACK, BLACK, RED]],
])('%s %o', async (action, settings, expected) => {
  expect(corners(await edited(action, settings))).toEqual(expected);
});

test("an overlay's sampled colour is clear, and the rest is painted on", async () => {
  const settings = {
    wm_type: 'overlay',
    wm_overlay_path: 'flag.png',
    wm_x_transp: 39,
    wm_opacity: 100,
    wm_hor_alignment: 'left',
  };
  expect(corners(await edited('watermark', { ...settings, wm_hor_offset: 20 }))).toEqual([RED, RED, BLACK, BLACK]);
});

test('dynamic output sends the image', async () => {
  const { headers, text } = await edit('resize', { width: 20, dynamic_output: true });
  expect([headers['content-type'], text.slice(0, 12)]).toEqual(['image/png', '(bytes) \x89PNG']);
});

test('a damaged image is an error, not a crash', async () => {
  expect((await edit('resize', { source_image: 'cut.png', width: 20 })).text).toContain(
    'The provided image is not valid.',
  );
});
