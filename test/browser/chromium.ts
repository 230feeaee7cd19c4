import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram } from '../support/needs.js';

export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome');

/** These keep Chromium from calling anywhere by itself. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts one browser for a suite. Each page that it opens fails its test on a script error or a refused policy. */
export function useChromium(refusal = /Content.Security.Policy/i) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath, args: QUIET });
  });
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(60_000);
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => refusal.test(message.text()) && faults.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    return page;
  };
}
