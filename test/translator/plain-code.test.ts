// That the converted code answers as PHP did is tested by fixtures/language. This tests how it reads.
import { describe, expect, it } from 'vitest';
import { emitted, translated } from './snippets.js';

describe('ordinary PHP comes out as ordinary TypeScript', () => {
  it.each([
    [
      'a variable assigned once is const, where it is used',
      'if ($a) { $b = 1; echo $b; }',
      'if (bool(a)) { const b = 1;',
    ],
    ['a counter is a native loop', 'for ($i = 0; $i < 3; $i++) echo $i;', 'for (let i = 0; i < 3; i++)'],
    ['a foreach declares its variable', 'foreach ($a as $row) echo $row;', 'for (const row of values(a))'],
    ['known strings need no tag', '$b = "x"; return "a $b";', 'return `a ${b}`;'],
    ['unknown values are tagged', 'return "a $a";', 'return text`a ${a}`;'],
    ['a run of keys is an object', "$data['a'] = $a; $data['b'] = 2; return $data;", 'const data = {a, b: 2};'],
    ['integer keys keep their order', "return array(2 => 'b', 1 => 'a');", "assoc([2, 'b'], [1, 'a'])"],
    ['an array that is done with is not copied', '$b = array(); $b[] = 1; return f($b);', 'b.push(1); return f(b);'],
    ['an array that changes later is copied', '$b = array(); $c = $b; $b[] = 1; return $c;', 'const c = copyOf(b);'],
    ['"or" as a statement is an if', 'is_array($a) or exit;', 'if (!is_array(a)) exit();'],
  ])('%s', async (_, php, typescript) => {
    expect(await emitted(`function f($a) { ${php} }`)).toContain(typescript);
  });

  it('does not wait for the `__toString` of a library that was copied in, unless it surely does I/O', async () => {
    const { code } = await translated({
      'application/libraries/Feed/Item.php': `<?php class Feed_Item {
        function __toString() { return $this->source->fetch(); } function fetch() { sleep(1); } }`,
      'application/helpers/greet_helper.php': '<?php function greet($name) { return "Hello $name"; }',
    });
    expect(code).toContain('export function greet(');
  });

  it('is async only where I/O can be reached', async () => {
    const code = await emitted(
      'function pure() { return 1; } function slow() { sleep(1); } function both() { slow(); return pure(); }',
    );
    expect(code).toContain('export function pure(): number');
    expect(code).toContain('export async function both(): Promise<number> { await slow(); return pure(); }');
  });

  it('keeps comments, and turns PHPDoc into TSDoc and types', async () => {
    const code = await emitted(
      '/**\n * Doubles.\n * @param int $n The number\n */\nfunction f($n) {\n# before\nreturn $n; // after\n}',
    );
    expect(code).toContain('/** * Doubles. * @param n - The number (int) */ export function f(n: number): number');
    expect(code).toContain('// before return n; // after');
  });

  it('types the models that a controller loads, and their rows', async () => {
    const { code } = await translated({
      'application/controllers/News.php': `<?php defined('BASEPATH') OR exit;
        class News extends CI_Controller {
          function view($slug = NULL) { $this->load->model('news_model'); $item = $this->news_model->find($slug); echo $item->title; }
        }`,
      'application/models/News_model.php': `<?php class News_model extends CI_Model {
        function find($slug) { return $this->db->get_where('news', array('slug' => $slug))->row(); } }`,
    });
    expect(code).toContain('declare news_model: News_model;');
    expect(code).toContain('async view(slug: string | null = null): Promise<void>');
    expect(code).toContain('async find(slug: string | null): Promise<stdClass | null>');
    expect(code).not.toContain('BASEPATH');
  });

  it('makes a view a function of its variables, with its markup in one template', async () => {
    const { code } = await translated({ 'application/views/page.php': '<h1><?= $title ?></h1><p>`${x}`</p>' });
    expect(code).toContain('({title}: Scope) { echo`<h1>${title}</h1><p>\\`\\${x}\\`</p>`; }');
  });

  it('builds plain configuration once', async () => {
    const { code } = await translated({
      'application/config/site.php': "<?php $config['a'] = 1; $config['b'] = 2; $config['c'] = 3;",
    });
    expect(code).toContain('const config = arr({ a: 1, b: 2, c: 3, });');
    expect(code).toContain('$.config = fill($.config, config);');
  });
});
