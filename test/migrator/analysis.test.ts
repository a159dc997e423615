import { expect, test, vi } from 'vitest';
import { Flow } from '../../dist/migrator/analyze/flow.js';
import { translate } from '../../dist/migrator/translate.js';

test('a fault in the analysis of one file is a finding, and the other files convert', async () => {
  const { run } = Flow.prototype;
  vi.spyOn(Flow.prototype, 'run').mockImplementation(function () {
    if (this.unit.module.path === 'bad.php' && this.unit.body.length) throw new TypeError('unforeseen');
    return run.call(this);
  });
  const files = ['bad.php', 'good.php'].map((path) => ({ path, bytes: Buffer.from('<?php echo "converted";') }));
  const { findings, modules } = await translate({ files, php: '8.2', format: false });
  expect(findings).toMatchObject([{ code: 'converter-fault', file: 'bad.php' }]);
  expect(modules.map(({ code }) => /echo\(.converted/.test(code))).toEqual([false, true]);
});

test('of two classes with one name, the parent is the one that an autoloader would find', async () => {
  const sources = {
    'Shop.php': 'class Shop extends Shop_Core {}',
    'Shop.bundle.php': 'class Shop_Core {}',
    'Shop/Core.php': 'class Shop_Core {}',
  };
  const files = Object.entries(sources).map(([path, code]) => ({ path, bytes: Buffer.from(`<?php ${code}`) }));
  const { modules } = await translate({ files, php: '8.2', format: false });
  expect(modules.find(({ source }) => source === 'Shop.php').code).toContain('./Shop/Core.js');
});
