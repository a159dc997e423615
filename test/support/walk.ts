// Plays a case's walk.json, one visitor's requests, and records the answers in the form of its expected/ files.
import { send, type Answer } from './http.js';

interface Step {
  path: string;
  method?: string;
  headers?: Record<string, string>;
  form?: Record<string, string | string[]>;
  files?: Record<string, { name: string; type: string; text?: string; base64?: string }>;
  json?: unknown;
  body?: string;
  masks?: string[];
  /** Drop the cookies first. */
  fresh?: boolean;
  statusOnly?: boolean;
  /** Patterns whose first group becomes `{{name}}` in later steps. */
  capture?: Record<string, string>;
}

export interface Walk {
  steps: Step[];
  masks?: string[];
}

const BOUNDARY = '----walk0boundary';
const COMPARED =
  /^(?:content-(?:type|disposition)|location|refresh|allow|cache-control|www-authenticate|strict-transport-security|access-control-.*|x-(?!powered-by).*)$/;

function bodyOf(step: Step, fill: (text: string) => string): { type: string; body: Buffer } | undefined {
  const fields = Object.entries(step.form ?? {}).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [fill(name), fill(String(value))]),
  );
  if (step.files) {
    const part = (disposition: string, contents: string | Buffer) => [
      `--${BOUNDARY}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`,
      contents,
      '\r\n',
    ];
    const parts = [
      ...fields.flatMap(([name, value]) => part(`name="${name}"`, value)),
      ...Object.entries(step.files).flatMap(([field, { name, type, text, base64 }]) =>
        part(
          `name="${field}"; filename="${name}"\r\nContent-Type: ${type}`,
          base64 ? Buffer.from(base64, 'base64') : text!,
        ),
      ),
      `--${BOUNDARY}--\r\n`,
    ];
    return {
      type: `multipart/form-data; boundary=${BOUNDARY}`,
      body: Buffer.concat(parts.map((one) => Buffer.from(one))),
    };
  }
  if (step.form)
    return { type: 'application/x-www-form-urlencoded', body: Buffer.from(`${new URLSearchParams(fields)}`) };
  if (step.json !== undefined) return { type: 'application/json', body: Buffer.from(fill(JSON.stringify(step.json))) };
  return step.body === undefined ? undefined : { type: 'text/xml', body: Buffer.from(fill(step.body)) };
}

function keepCookies(jar: Map<string, string>, { headers }: Answer): void {
  for (const line of headers['set-cookie'] ?? []) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
    const expires = Date.parse(/expires=([^;]+)/i.exec(line)?.[1].replaceAll('-', ' ') ?? '');
    if (/max-age=0\b/i.test(line) || expires < Date.now()) jar.delete(name);
    else if (name) jar.set(name, value);
  }
}

/** `root` is a folder to hide from the answers. */
export async function play(walk: Walk, port: number, root: string): Promise<object[]> {
  const jar = new Map<string, string>();
  const captured: Record<string, string | undefined> = { port: String(port) };
  const fill = (text: string) => text.replace(/\{\{(\w+)\}\}/g, (whole, name) => captured[name] ?? whole);
  const recording = [];
  for (const step of walk.steps) {
    if (step.fresh) jar.clear();
    const { type, body } = bodyOf(step, fill) ?? {};
    const headers: Record<string, string> = { host: 'localhost:8080', 'user-agent': 'walk/1.0', accept: '*/*' };
    if (body) Object.assign(headers, { 'content-type': type, 'content-length': String(body.length) });
    if (jar.size) headers.cookie = [...jar].map((pair) => pair.join('=')).join('; ');
    for (const [name, value] of Object.entries(step.headers ?? {})) headers[name.toLowerCase()] = fill(value);
    const method = step.method ?? (body ? 'POST' : 'GET');
    const answer = await send(port, fill(step.path), { method, headers, body });

    keepCookies(jar, answer);
    for (const [name, pattern] of Object.entries(step.capture ?? {})) {
      captured[name] =
        new RegExp(pattern).exec(`${JSON.stringify(answer.headers)}\n${answer.text}`)?.[1] ?? captured[name];
    }
    const mask = (text: string) =>
      [...(walk.masks ?? []), ...(step.masks ?? [])].reduce(
        (masked, pattern) => masked.replace(new RegExp(pattern, 'g'), '‹›'),
        text.replaceAll(root, '‹root›').replaceAll(`:${port}`, ':‹port›'),
      );
    const compared = Object.entries(answer.headers as Record<string, string>)
      .filter(([name]) => COMPARED.test(name))
      .map(([name, value]) => [name, mask(name === 'content-type' ? value.toLowerCase().replaceAll(' ', '') : value)]);
    recording.push({
      request: `${method} ${step.path}`,
      status: answer.status,
      headers: Object.fromEntries(compared),
      cookies: [...jar.keys()].sort(),
      ...(!step.statusOnly && { body: mask(answer.text) }),
    });
  }
  return recording;
}
