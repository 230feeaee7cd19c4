// A program written against a release keeps working.
import { afterAll, describe, expect, test } from 'vitest';
import { startApp } from '../support/app.js';
import { findPython } from '../support/needs.js';
import { changes, narrowings } from './compare.js';
import { pathOf } from './inputs.js';
import { observe } from './observe.js';
import { RELEASES } from './releases.js';

const root = pathOf('..');
const python = findPython('inspect');
const app = await startApp();
afterAll(() => app.close());

describe.each(RELEASES)('$commit', ({ REQUESTS, CALLS, COMMANDS, unpacked }) => {
  const released = JSON.parse(unpacked('answers.json'));

  test('every request and command that was recorded is still sent', () => {
    expect([REQUESTS, COMMANDS].map(Object.keys)).toEqual([released.requests, released.commands].map(Object.keys));
  });

  test.each(Object.keys(REQUESTS))('request: %s', async (name) => {
    expect(changes(released.requests[name], await observe.request(app, REQUESTS[name]))).toEqual([]);
  });

  test.each(CALLS.map((call, at) => [call[0], call[1], at]))('%s %s', async (_method, _path, at) => {
    expect(changes(released.calls[at], await observe.call(app, CALLS[at]))).toEqual([]);
  });

  test.each(Object.keys(COMMANDS))('command: %s', async (name) => {
    expect(changes(released.commands[name], await observe.command(root, COMMANDS[name]))).toEqual([]);
  });

  test('exports, settings and their defaults', async () => {
    expect(changes(released.library, await observe.library(root))).toEqual([]);
  });

  if (released.python) {
    test.skipIf(!python)("the Python client's names", async () => {
      expect(changes(released.python, await observe.python(root, python))).toEqual([]);
    });
  }

  test('the contract drops and narrows nothing', async () => {
    expect(narrowings(JSON.parse(unpacked('openapi.json')), (await app.get('/openapi.json')).json)).toEqual([]);
  });
});

test('the comparison of answers sees what is changed or gone, and not what is added', () => {
  const old = { set: ['a'], mean: 1, lambda: null, warnings: [{ code: 'x', message: 'One.' }] };
  expect(changes(old, { ...old, more: 1, warnings: [{ code: 'y' }, { code: 'x', message: 'Two.' }] })).toEqual([]);
  for (const change of [
    { set: ['a', 'b'] },
    { set: ['b'] },
    { mean: 1.000001 },
    { mean: undefined },
    { lambda: {} },
    { warnings: [] },
  ]) {
    expect(changes(old, { ...old, ...change })).toHaveLength(1);
  }
});

describe('a change to the contract', () => {
  const old = JSON.parse(RELEASES[0].unpacked('openapi.json'));

  test.each([
    ['a route', ({ paths }) => delete paths['/v1/methods']],
    ['a status', ({ post }) => delete post.responses[202]],
    ['a form of the result', ({ post }) => delete post.responses[200].content['text/csv']],
    ['a parameter', ({ post }) => post.parameters.shift()],
    ['a parameter that is now needed', ({ post }) => post.parameters.push({ name: 'new', required: true })],
    ['a method', ({ schemas }) => schemas.MethodName.enum.pop()],
    ['a field', ({ schemas }) => delete schemas.Problem.properties.title],
    ['a promised field', ({ schemas }) => schemas.Result.required.pop()],
    ['an option that is now needed', ({ schemas }) => schemas.JsonRequest.required.push('alpha')],
    ['a tighter bound', ({ schemas }) => Object.assign(schemas.JsonRequest.properties.seed, { minimum: 1 })],
    ['a new bound', ({ schemas }) => Object.assign(schemas.JsonRequest.properties.sheet, { maxLength: 9 })],
    ['another type', ({ schemas }) => Object.assign(schemas.Job.properties.samples, { type: 'string' })],
    ['a shape of losses', ({ schemas }) => schemas.Losses.anyOf.pop()],
  ])('would be caught at %s', (_, narrow) => {
    const now = structuredClone(old);
    narrow({ paths: now.paths, post: now.paths['/v1/confidence-sets'].post, schemas: now.components.schemas });
    expect(narrowings(old, now)).not.toEqual([]);
  });
});
