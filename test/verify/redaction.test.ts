import { expect, test } from 'vitest';
import { reportPage } from '../../migrator/report/html/page.js';
import { holdsSettings, redactCode } from '../../migrator/report/html/redact.js';
import { summary } from '../../migrator/verify/terminal.js';
import { compare, entry, file, har } from './apps.js';

test.each([
  `$mail->Password = 'hunter-two';`,
  `$config = array('smtp_pass' => "hunter-two");`,
  `$config['encryption_key']\t= 'hunter-two';`,
  `define('DB_PASSWORD', 'hunter-two');`,
  `if ($_POST['senha'] == 'hunter-two') {`,
  `private $apiKey = 'hunter-two';`,
  `private secret: string = 'hunter-two';`,
  `password: process.env.DB_DEFAULT_PASSWORD ?? 'hunter-two',`,
  `$pass =\n  'hunter-two';`,
  `mysql_connect('db', 'root', 'hunter-two');`,
  `await create(PDO, 'mysql:host=db', 'root', 'hunter-two');`,
  `$dsn = 'mysqli://root:hunter-two@db/shop';`,
  `$dsn = 'pgsql:host=db;password=hunter-two';`,
  `file_get_contents('https://sms.example/send?user=a&apikey=hunter-two&to=1');`,
  `$client->setSecret('hunter-two');`,
  `// password: hunter-two`,
  `$x = 'hunter-two-9f8e7d6c5b4a39281706';`,
  `$pem = '-----BEGIN RSA PRIVATE KEY-----\nhunter\n-----END RSA PRIVATE KEY-----';`,
])('the secret in %j is taken out, and the lines stay', (code) => {
  expect(redactCode(code)).not.toContain('hunter');
  expect(redactCode(code).split('\n')).toHaveLength(code.split('\n').length);
});

test.each([
  `$name = $this->input->post('password');`,
  `$book['author'] = 'Austen';`,
  `foreach ($rows as $key => $row) echo 'x';`,
])('%j is left alone', (code) => {
  expect(redactCode(code)).toBe(code);
});

test('settings files are told from code', () => {
  const settings = ['application/config/production/database.php', 'app/Config/Email.php', 'lib/config.inc.php'];
  const code = ['application/config/routes.php', 'application/controllers/Settings.php', 'app/Models/User.php'];
  expect([...settings, ...code].filter(holdsSettings)).toEqual(settings);
});

test('what verify prints and reports holds no password, cookie or key that passed through it', async () => {
  const visit = har(
    entry('/in?api_key=hunter-one', { form: 'user=ann&password=hunter-two' }),
    entry('/api/key/hunter-three'),
  );
  const verification = await compare(
    ({ side, response, request }) => {
      response
        .setHeader('Set-Cookie', [`pref=hunter-four-${side}`, `n=hunter${side[0]}`])
        .setHeader('X-Auth-Token', `hunter-five-${side}`);
      return `${side} typed hunter-two, has hunter-four-${side} and ${request.headers.authorization}
        <input type="password" value="hunter-six-${side}"> {"secret":"hunter-seven-${side}"}`;
    },
    { requests: file(visit), writes: true, headers: { authorization: 'Bearer hunter-eight' } },
  );
  expect(verification.differed).toBe(2);
  expect(reportPage({ verification }) + summary(verification) + JSON.stringify(verification.differences)).not.toContain(
    'hunter',
  );
});
