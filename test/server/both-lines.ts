// One controller in an app of each framework line. A request may say where its session is kept.
import { ci3App, controller, convert, scratch, startServing } from '../support/projects.js';

export const LINES = [3, 4] as const;
export type Line = (typeof LINES)[number];

interface Settings {
  databasePort?: number;
  env?: Record<string, string>;
}

const OPENERS = {
  3: `protected function visit() { if (config_item('sess_driver') == 'database') $this->base(); $this->load->library('session'); }
    protected function base() { $this->load->database(); return $this->db; }
    protected function begin() { $this->base()->trans_begin(); }
    protected function value($sql) { return current($this->base()->query($sql)->row_array()); }
    protected function store() { $this->load->driver('cache'); return $this->cache->file; }
    protected function tell($name, $value) { $this->output->set_header("$name: $value"); }`,
  4: `protected function visit() {
      $settings = config('Session');
      $settings->driver = 'CodeIgniter\\Session\\Handlers\\\\' . ucfirst($_SERVER['HTTP_STORE'] ?? 'file') . 'Handler';
      $settings->savePath = $_SERVER['HTTP_PLACE'] ?? getenv('SESSIONS');
      session();
    }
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
      'sess_driver' => $_SERVER['HTTP_STORE'] ?? 'files', 'sess_save_path' => $_SERVER['HTTP_PLACE'] ?? getenv('SESSIONS'));`,
    'application/config/database.php': `<?php $active_group = 'default'; $query_builder = TRUE;
      $db['default'] = array('dbdriver' => 'mysqli', 'hostname' => '127.0.0.1', 'port' => getenv('DB_PORT'),
        'username' => 'walk', 'password' => 'walk', 'database' => 'test', 'db_debug' => TRUE);`,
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

/** `methods` answer at `/home/NAME`, and may call those of `OPENERS`. */
export async function appOfLine(line: Line, methods: string) {
  const app = (line === 3 ? classicApp : ci4App)(`${OPENERS[line]}\n${methods}`);
  const { out } = await convert(app, { ci: line === 3 ? '3.1.13' : '4.7.0', php: '8.2' });
  const sessions = scratch();
  const start = ({ databasePort = 0, env }: Settings = {}) =>
    startServing(['serve', out, '--workers', '0'], {
      SESSIONS: sessions,
      DB_PORT: String(databasePort),
      'database.default.port': String(databasePort),
      ...env,
    });
  return { out, sessions, start };
}

/** The session's cookie, as a request sends it. */
export function cookieOf({ headers }) {
  return { headers: { cookie: headers['set-cookie'].at(-1).split(';')[0] } };
}
