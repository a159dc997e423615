// One controller in an app of each framework line. The environment says where its sessions and its database are.
import { ci3App, controller, convert, scratch, startServing } from '../support/projects.js';

export const LINES = [3, 4] as const;
export type Line = (typeof LINES)[number];

export interface Settings {
  /** `files`, `redis` or `database`, and the folder, address or table. */
  sessions?: [driver: string, path: string];
  databasePort?: number;
  workers?: number;
  env?: Record<string, string>;
}

const OPENERS = {
  3: `protected function visit() { $this->load->library('session'); }
    protected function base() { $this->load->database(); return $this->db; }
    protected function begin() { $this->base()->trans_begin(); }
    protected function value($sql) { return current($this->base()->query($sql)->row_array()); }
    protected function store() { $this->load->driver('cache'); return $this->cache->file; }
    protected function tell($name, $value) { $this->output->set_header("$name: $value"); }`,
  4: `protected function visit() { session(); }
    protected function base() { return db_connect(); }
    protected function begin() { $this->base()->transBegin(); }
    protected function value($sql) { return current($this->base()->query($sql)->getRowArray()); }
    protected function store() { return cache(); }
    protected function tell($name, $value) { $this->response->setHeader($name, $value); }`,
};

function classicApp(methods: string): string {
  return ci3App({
    ...controller('Home', methods),
    'application/cache/': '',
    'application/config/config.php': `<?php $config = array('base_url' => 'http://localhost/', 'charset' => 'UTF-8',
      'cookie_path' => '/', 'sess_cookie_name' => 'ci_session', 'sess_expiration' => 600,
      'sess_driver' => getenv('STORE'), 'sess_save_path' => getenv('STORE_PATH'));`,
    'application/config/database.php': `<?php $active_group = 'default'; $query_builder = TRUE;
      $db['default'] = array('dbdriver' => 'mysqli', 'hostname' => '127.0.0.1', 'port' => getenv('DB_PORT'),
        'username' => 'walk', 'password' => 'walk', 'database' => 'test', 'db_debug' => TRUE);`,
    'application/config/autoload.php': `<?php $autoload['libraries'] = getenv('STORE') == 'database' ? array('database') : array();`,
  });
}

function ci4App(methods: string): string {
  const routes = [...methods.matchAll(/(?<!protected )function (\w+)\(/g)].map(
    ([, name]) => `$routes->add('home/${name}', 'Home::${name}');`,
  );
  const database = { hostname: '127.0.0.1', username: 'walk', password: 'walk', database: 'test', DBDriver: 'MySQLi' };
  return scratch({
    '.env': `CI_ENVIRONMENT = production\napp.baseURL = 'http://localhost/'
${Object.entries(database).reduce((text, [name, value]) => `${text}database.default.${name} = ${value}\n`, '')}`,
    'app/Config/Routes.php': `<?php\n${routes.join('\n')}`,
    'app/Controllers/Home.php': `<?php namespace App\\Controllers;
      class Home extends \\CodeIgniter\\Controller {\n${methods}\n}`,
    'writable/cache/': '',
    'writable/logs/': '',
  });
}

function environment({ sessions = ['files', scratch()], databasePort = 0 }: Settings): Record<string, string> {
  const [driver, path] = sessions;
  const handler = { files: 'File', redis: 'Redis', database: 'Database' }[driver];
  return {
    STORE: driver,
    STORE_PATH: path,
    DB_PORT: String(databasePort),
    'session.driver': `CodeIgniter\\Session\\Handlers\\${handler}Handler`,
    'session.savePath': path,
    'database.default.port': String(databasePort),
  };
}

/** `methods` answer at `/home/NAME`, and may call those of `OPENERS`. */
export async function appOfLine(line: Line, methods: string) {
  const app = (line === 3 ? classicApp : ci4App)(`${OPENERS[line]}\n${methods}`);
  const { out } = await convert(app, { ci: line === 3 ? '3.1.13' : '4.7.0', php: '8.2' });
  const start = (settings: Settings = {}) =>
    startServing(['serve', out, '--workers', String(settings.workers ?? 0)], {
      ...environment(settings),
      ...settings.env,
    });
  return { out, start };
}

/** The session's cookie, as a request sends it. */
export function cookieOf({ headers }) {
  return { headers: { cookie: headers['set-cookie'].at(-1).split(';')[0] } };
}
