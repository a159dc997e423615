import express from 'express';
import { afterAll } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere, type Sending } from '../support/http.js';
import { ci3App, controller, convert, type Files } from '../support/projects.js';

const servers: { close(): void }[] = [];

afterAll(() => servers.forEach((server) => server.close()));

/** Converts a CodeIgniter 3 app whose `Home` controller has these methods. */
export async function converted(methods: string, files: Files = {}, php = '7.4') {
  return (await convert(ci3App({ ...controller('Home', methods), ...files }), { ci: '3.1.13', php })).out;
}

/** Serves a converted app from this process. `get('x')` asks for `Home::x`. */
export async function serve(out: string) {
  const log: string[] = [];
  const server = await serveHere(express().use(await createApp(out, { log: ({ message }) => log.push(message) })));
  servers.push(server);
  return {
    port: server.port,
    log,
    get: (path: string, sending?: Sending) => send(server.port, `/home/${path}`, sending),
  };
}
