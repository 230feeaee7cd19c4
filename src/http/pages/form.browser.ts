// The scripts here run in the browser, joined into one inline module, so they can import only each other and types.
import type { Problem } from '../../../schemas/problem.js';

export type Trouble = Pick<Problem, 'detail'> & Partial<Problem>;
export type Control = HTMLInputElement | HTMLSelectElement;

export const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type;
export const form = byId<HTMLFormElement>('form');
export const picker = byId<HTMLInputElement>('file');
export const key = byId<HTMLInputElement>('key');

/** The options that were set by a click on what was read. They were about those files, and go with them. */
const clicked = new Set<Control>();

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function listIn(name: string): string[] {
  const { value } = byId<Control>(name);
  return value.startsWith('["') ? JSON.parse(value) : value.split(',').flatMap((text) => text.trim() || []);
}

/** A list is split at its commas, and its names are trimmed, unless it is JSON. */
export function setOption(name: string, value: unknown): void {
  const control = byId<Control>(name);
  const needsJson = Array.isArray(value) && value.some((text) => /,|^[\s[]|\s$|[\r\n]/.test(String(text)));
  control.value = needsJson ? JSON.stringify(value) : String(value ?? '');
  clicked.add(control);
}

/** Tells the page that a click has changed an option. */
export function changed(): void {
  form.dispatchEvent(new Event('mended'));
}

export function forgetClicks(): void {
  for (const control of clicked) control.value = control.id === 'strict' ? 'true' : '';
  clicked.clear();
}

/** The files and options as they stand, for a POST to this path. */
export function requestTo(path: string): { url: URL; body: FormData } {
  const url = new URL(path, location.href);
  for (const [name, value] of new FormData(form)) if (value) url.searchParams.set(name, String(value));
  const body = new FormData();
  for (const file of picker.files ?? []) body.append('file', file);
  return { url, body };
}

export function refuse(trouble: Trouble): never {
  throw new Error(trouble.detail, { cause: trouble });
}

export async function call(path: string, init: RequestInit = {}, accept = 'application/json'): Promise<Response> {
  const headers = { accept, ...(key.value.trim() && { authorization: `Bearer ${key.value.trim()}` }) };
  const response = await fetch(path, { ...init, headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: `The service answered ${response.status}.` }));
  if (response.status !== 401) refuse(problem);
  key.parentElement?.removeAttribute('hidden');
  refuse({ option: 'key', detail: key.value ? 'The service does not know this key.' : 'This service needs a key.' });
}

export function troubleOf(error: unknown): Trouble {
  const { cause, message } = error as Error;
  return (cause as Trouble) ?? { detail: `The request failed (${message}). If a file has changed, choose it again.` };
}
