import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { converted, serve } from '../libraries/serving.js';
import { freePort } from '../support/servers.js';
import { hasPython, pythonClient, usePythonServer } from './python.js';

const METHODS = `
  public function ask($port, $method, $proxy = FALSE) {
    $this->load->library('xmlrpc');
    $proxy ? $this->xmlrpc->server('http://127.0.0.1/RPC2', 1, '127.0.0.1', $port) : $this->xmlrpc->server('http://127.0.0.1/RPC2', $port);
    $this->xmlrpc->timeout(1);
    $this->xmlrpc->method($method);
    $this->xmlrpc->request(array('Ž<&', array(7, 'int'), array(TRUE, 'boolean'), array('a', 'base64'), array(array('k</name>' => 'v'), 'struct')));
    echo json_encode($this->xmlrpc->send_request() ? $this->xmlrpc->display_response() : $this->xmlrpc->result->faultCode());
  }
  public function rpc() {
    $this->load->library(array('xmlrpc', 'xmlrpcs'));
    $this->xmlrpcs->initialize(array('xss_clean' => FALSE));
    $this->xmlrpcs->add_to_map('twice', 'Home.twice', array(array('double', 'double')), 'Doubles.');
    $this->xmlrpcs->add_to_map('loose', 'Home.twice', NULL, '');
    $this->xmlrpcs->serve();
  }
  public function twice($request) {
    list($number) = $request->output_parameters();
    return $this->xmlrpc->send_response(array(is_string($number) ? $number : $number * 2, 'string'));
  }`;

const TRY_EACH = `
many = MultiCall(rpc); many.loose(1); many.absent()
for attempt in [lambda: rpc.loose(4), lambda: rpc.twice(1.5), lambda: rpc.loose(2e-7), lambda: many().results]:
  try: print(attempt())
  except Fault as fault: print('fault', fault.faultCode)`;

let app: Awaited<ReturnType<typeof serve>>;
const ask = async (path: string) => JSON.parse((await app.get(`ask/${path}`)).text);

beforeAll(async () => void (app = await serve(await converted(METHODS))));

describe.runIf(hasPython)('with Python', () => {
  const python = usePythonServer();

  test('the client calls its server, directly or as a proxy', async () => {
    expect(await ask(`${python.port}/types`)).toEqual(['str', 'int', 'bool', 'Binary', 'dict']);
    expect((await ask(`${python.port}/echo/proxy`))[4]).toEqual({ 'k</name>': 'v' });
  });

  test("the server has CodeIgniter's faults, until flags turn them off", async () => {
    const faithful = await pythonClient(`http://127.0.0.1:${app.port}/home/rpc`, TRY_EACH);
    expect(faithful.split('\n')).toEqual(['8', 'fault 3', 'ERROR_NON_NUMERIC_FOUND', 'fault 1']);

    const config = join(await converted(METHODS), 'reignite.config.ts');
    const flags = "flags: { xmlrpcMulticall: true, xmlrpcSignatureCheck: 'type', xmlrpcNegativeExponents: true },";
    writeFileSync(
      config,
      readFileSync(config, 'utf8')
        .replace(/^\s*flags:.*\n/m, '')
        .replace('defineConfig({', `$& ${flags}`),
    );
    const mended = await pythonClient(`http://127.0.0.1:${(await serve(join(config, '..'))).port}/home/rpc`, TRY_EACH);
    expect(mended.split('\n')).toEqual(['8', '3', '4.0E-7', expect.stringContaining("[['2'], {'faultCode': 1,")]);
  });
});

test('a refused connection is fault 5, and a peer that sends nothing is fault 6', async () => {
  const peer = async (greet: (socket: Socket) => void) => {
    const server = createServer((socket) => greet(socket.on('error', () => {}).resume())).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    return (server.address() as AddressInfo).port;
  };
  const ports = [await freePort(), await peer((socket) => socket.end()), await peer(() => {})];
  expect(await Promise.all(ports.map((port) => ask(`${port}/echo`)))).toEqual(['5', '6', '6']);
});
