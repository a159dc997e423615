import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Double, XmlRpcClient, XmlRpcFault, XmlRpcServer } from '../../runtime/codeigniter/xmlrpc/index.js';
import { decodeCall, decodeResponse, encodeCall, encodeResponse } from '../../runtime/codeigniter/xmlrpc/index.js';
import { send, serveHere } from '../support/http.js';
import { freePort } from '../support/servers.js';
import { hasPython, pythonClient, usePythonServer } from './python.js';

const call = (value: string, prolog = '') =>
  `${prolog}<methodCall><methodName>echo</methodName><params><param><value>${value}</value></param></params></methodCall>`;
const nested = (depth: number) =>
  `${'<array><data><value>'.repeat(depth)}<int>1</int>${'</value></data></array>'.repeat(depth)}`;

async function served(server: XmlRpcServer | Parameters<typeof serveHere>[0]) {
  const { port, close } = await serveHere(server instanceof XmlRpcServer ? server.listener : server);
  onTestFinished(close);
  return port;
}

describe.runIf(hasPython)('with Python', () => {
  const python = usePythonServer();
  const values = [
    -7,
    1.25e-7,
    true,
    null,
    ' Žižek <&> ',
    new Date('2011-04-05T06:07:08Z'),
    Buffer.of(0, 255),
    [[], {}],
    { 'a<': [1] },
  ];

  test('its server gets and returns every type', async () => {
    const client = new XmlRpcClient(`http://127.0.0.1:${python.port}/RPC2`);
    expect(await client.call('echo', ...values)).toEqual(values);
    expect(await client.call('types', 1, new Double(1), 2 ** 40)).toEqual(['int', 'float', 'float']);
    await expect(client.call('refuse')).rejects.toMatchObject({ code: 42, message: 'No <way> & no' });
    expect(await client.multicall([['echo', 1], ['refuse']])).toMatchObject([[1], { code: 42 }]);
  });

  test('its client can call, inspect and multicall', async () => {
    const add = {
      handler: (a: number, b: number) => a + b,
      signatures: [['int', 'int', 'int']],
      help: 'Adds.',
    } as const;
    const port = await served(new XmlRpcServer({ add, echo: async (...params) => params }));
    const printed = await pythonClient(
      `http://127.0.0.1:${port}/`,
      `sent = [-7, 1.5, True, None, 'Ž<&', DateTime('20110405T06:07:08'), Binary(b'\\0\\xff'), {'a': [[], {}]}]
print(rpc.echo(*sent) == sent, rpc.system.methodHelp('add'), rpc.system.methodSignature('add'), rpc.system.listMethods()[-2:])
many = MultiCall(rpc); many.add(1, 2); many.add('x', 2)
print(many().results)`,
    );
    expect(printed).toBe(`True Adds. [['int', 'int', 'int']] ['add', 'echo']
[[3], {'faultCode': -32602, 'faultString': 'add takes (int, int)'}]`);
  });
});

test('any JSON-like value comes back as it went', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a <>&"\r\n]é😀;#') });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.integer(),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
      fc.array(tie('value')),
      fc.dictionary(text, tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, (sent) => void expect(decodeResponse(encodeResponse(sent as never))).toEqual(sent)),
    { seed: 1 },
  );
});

describe('bad input', () => {
  test.each([
    ['an entity of its own', call('&a;', '<!DOCTYPE x [<!ENTITY a "boo">]>'), 'DOCTYPE'],
    ['an entity of an outside DTD', call('&a;', '<!DOCTYPE x SYSTEM "absent.dtd">'), 'Undeclared entity'],
    ['129 levels', call(nested(129)), 'nested too deeply'],
    ['a hundred thousand levels', call(nested(100_000)), 'nested too deeply'],
    ['a second root', `${call('1')}<a/>`, 'Invalid document end'],
    ['a control character', call('&#1;'), 'Invalid character'],
    ['bytes that are not UTF-8', Buffer.from(call('\xff'), 'latin1'), 'Invalid character'],
    ['a number that is none', call('<int>1x</int>'), 'not a valid int'],
    ['an element named like a built-in', call('<__proto__>1</__proto__>'), 'cannot be child of VALUE'],
  ])('%s is a fault', async (_name, xml, problem) => {
    const answer = await new XmlRpcServer({ echo: (value) => value }).handle(xml);
    expect(() => decodeResponse(answer)).toThrow(problem);
  });

  test('128 levels are read', () => {
    expect(JSON.stringify(decodeCall(call(nested(128))).params[0])).toBe(`${'['.repeat(128)}1${']'.repeat(128)}`);
  });

  test('a member named __proto__ is data, and no built-in is a method', async () => {
    const [struct] = decodeCall(
      call('<struct><member><name>__proto__</name><value><struct/></value></member></struct>'),
    ).params;
    expect([Object.keys(struct!), Object.getPrototypeOf(struct)]).toEqual([['__proto__'], Object.prototype]);
    expect(await new XmlRpcServer().handle(encodeCall('constructor'))).toContain('-32601');
  });

  test('a body past the limit is a fault', async () => {
    const port = await served(new XmlRpcServer({}, { maxBytes: 1000 }));
    expect((await send(port, '/', { body: call('x'.repeat(2000)) })).text).toContain('-32700');
  });

  test("a method's own error stays on the server", async () => {
    const errors: unknown[] = [];
    const server = new XmlRpcServer({ echo: () => JSON.parse('secret') }, { onError: (error) => errors.push(error) });
    expect([await server.handle(call('1')), errors.length]).toEqual([expect.not.stringContaining('secret'), 1]);
  });

  test('a server that is absent, silent or failing gives a transport fault', async () => {
    const ports = [
      await freePort(),
      await served(() => {}),
      await served((_request, response) => void response.writeHead(503).end()),
    ];
    for (const port of ports) {
      const failure = await new XmlRpcClient(`http://127.0.0.1:${port}/`, { timeout: 200 })
        .call('x')
        .catch((error) => error);
      expect([failure instanceof XmlRpcFault, failure.code]).toEqual([true, -32300]);
    }
  });
});
