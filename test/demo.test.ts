import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { HOME, scratch, startServing } from './support/projects.js';
import { available } from './support/servers.js';

const executablePath = [process.env.CHROMIUM, '/usr/bin/chromium', '/usr/bin/google-chrome'].find(
  (path) => path && existsSync(path),
);

test.runIf(available('Chromium', Boolean(executablePath), 'chromium'))('a visitor can use the whole demo', async () => {
  const { port } = await startServing([join(scratch(), 'demo')], {}, join(HOME, 'fixtures/demo/start.mjs'));
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  const failures: string[] = [];
  page.on('response', (response) => response.status() >= 400 && failures.push(response.url()));
  const boats = () => page.locator('tbody b').allTextContents();
  const submit = (name: string) =>
    Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).first().click()]);

  await page.goto(`http://127.0.0.1:${port}/`);
  await page.getByLabel('Email').fill('demo@example.com');
  await page.getByLabel('Password').fill('wrong');
  await submit('Sign in');
  expect(await page.getByRole('alert').textContent()).toBe('That email and password do not match.');
  await page.getByLabel('Password').fill('slipway');
  await submit('Sign in');
  expect(await boats()).toEqual(['Northern Light', 'Tern', 'Marigold', 'Sea Holly', 'Curlew']);

  await page.getByRole('link', { name: 'New job' }).click();
  await page.getByLabel('Boat').fill('Swallow & <Amazon>');
  await page.getByLabel('Work').fill('Caulk the garboards');
  await submit('Book it in');
  expect(await page.locator('.error').allTextContents()).toEqual(['The Quote field is required.']);
  await page.getByLabel('Quote').fill('1200.5');
  await submit('Book it in');
  expect(await page.getByRole('status').textContent()).toBe('Swallow & <Amazon> is booked in.');
  expect(await page.locator('dd').allTextContents()).toEqual(['4', '2', '£2,831.00']);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await submit('Finish');
  expect(await page.locator('dd').allTextContents()).toEqual(['3', '3', '£1,630.50']);
  await page.goto(`http://127.0.0.1:${port}/jobs?q=varnish`);
  expect(await boats()).toEqual(['Tern']);
  await submit('Sign out');
  expect(await page.title()).toBe('Sign in · Slipway');
  expect(failures).toEqual([]);
});
