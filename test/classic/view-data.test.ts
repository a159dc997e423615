import express from 'express';
import { expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { ci3App, controller, convert } from '../support/projects.js';

test("a view's text can be stored in the controller's own array, which the view sees too", async () => {
  const methods = `public $data = [];
    function index() {
      $this->data['title'] = 'Title';
      $this->data['body'] = $this->load->view('part', null, true);
      $this->load->view('layout', $this->data);
    }`;
  const { out } = await convert(
    ci3App({
      ...controller('Home', methods),
      'application/views/part.php': `part of <?= $this->data['title'] ?>`,
      'application/views/layout.php': '<?= $title ?>: <?= $body ?>',
    }),
  );
  const server = await serveHere(express().use(await createApp(out)));
  const { text } = await send(server.port, '/');
  server.close();
  expect(text).toBe('Title: part of Title');
});
