// Runs in the browser, inline in the upload page, so it can import nothing but types.
import type { Job } from '../../../schemas/job.js';
import type { Problem } from '../../../schemas/problem.js';

type Trouble = Pick<Problem, 'detail' | 'option' | 'choices'>;
type Control = HTMLInputElement | HTMLSelectElement;

const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type;
const form = byId<HTMLFormElement>('form');
const picker = byId<HTMLInputElement>('file');
const key = byId<HTMLInputElement>('key');
const progress = byId<HTMLProgressElement>('progress');
let running: AbortController | undefined;

/** The job being followed stands in the address, so that a reload picks it up again. */
const jobPath = (): string | undefined => /^#job=([\w-]+)$/.exec(location.hash)?.[1].replace(/^/, 'v1/jobs/');
const remember = (job?: Job): void => history.replaceState(null, '', job ? `#job=${job.id}` : location.pathname);

function refuse(trouble: Trouble): never {
  throw new Error(trouble.detail, { cause: trouble });
}

async function call(path: string, init: RequestInit = {}, accept = 'application/json'): Promise<Response> {
  const headers = { accept, ...(key.value.trim() && { authorization: `Bearer ${key.value.trim()}` }) };
  const response = await fetch(path, { ...init, headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: `The service answered ${response.status}.` }));
  if (response.status !== 401) refuse(problem);
  key.parentElement?.removeAttribute('hidden');
  refuse({ option: 'key', detail: key.value ? 'The service does not know this key.' : 'This service needs a key.' });
}

function showStatus(text: string, busy: boolean, counts?: Job['progress']): void {
  byId('status').textContent = text;
  progress.hidden = byId('cancel').hidden = !busy;
  if (counts) progress.value = counts.done / counts.total;
  else progress.removeAttribute('value');
}

/** Filters and ignored columns add up, one for each column. A list is split at its commas, unless it is JSON. */
function choose(control: Control, choice: string): void {
  const { id, value, dataset } = control;
  const columnOf = (text: string): string => text.split(/!?=/)[0].trim();
  const given: string[] = value.startsWith('["') ? JSON.parse(value) : value.split(',');
  const kept = given.filter(
    (text) => /^(where|ignoreColumns)$/.test(id) && text && columnOf(text) !== columnOf(choice),
  );
  const list = [...kept, choice];
  control.value = 'list' in dataset && list.some((text) => text.includes(',')) ? JSON.stringify(list) : list.join();
}

/** Puts the cause beside the option that mends it, with a button for each value that the service suggests. */
function showTrouble({ detail, option = '', choices = [] }: Trouble): void {
  const control = form.querySelector<Control>(`.field:not([hidden]) > [id="${CSS.escape(option)}"]`);
  const box = Object.assign(document.createElement('div'), { id: 'problem', className: 'problem', role: 'alert' });
  box.append(Object.assign(document.createElement('p'), { textContent: detail }));
  for (const choice of control ? choices.slice(0, 24) : []) {
    const button = Object.assign(document.createElement('button'), { textContent: choice });
    // The click goes on to submit the form.
    button.addEventListener('click', () => choose(control as Control, choice));
    box.append(button);
  }
  if (control) control.after(box);
  else byId('actions').before(box);
  control?.closest('details')?.setAttribute('open', '');
  control?.setAttribute('aria-invalid', 'true');
  control?.focus();
  box.scrollIntoView({ block: 'nearest' });
}

async function follow(path: string, signal: AbortSignal): Promise<Response> {
  for (let wait = 0; ; wait = 1) {
    const job: Job | undefined = await call(`${path}?wait=${wait}`, { signal })
      .then((response) => response.json())
      .catch((error) => (error instanceof TypeError || error.cause?.status >= 502 ? undefined : Promise.reject(error)));
    if (!job) {
      // The job outlives a restart of the service.
      showStatus('The service does not answer. Trying again…', true);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    } else if (job.status === 'queued') showStatus('Waiting for its turn…', true);
    else if (job.status === 'running')
      showStatus(
        `Tested ${job.progress.done.toLocaleString('en')} of ${job.progress.total.toLocaleString('en')}…`,
        true,
        job.progress,
      );
    else if (job.status === 'succeeded') return call(`${path}/report`, { signal }, 'text/html');
    else refuse({ ...job.error, detail: job.error?.detail ?? 'The job was canceled.' });
  }
}

function curlLine(files: File[], url: URL): string {
  const word = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
  // curl reads more than a name after the @, unless the name is in double quotes.
  const parts = files.map(({ name }) => word(`file=@${/[,;"]/.test(name) ? JSON.stringify(name) : name}`));
  const auth = key.value ? ['-H "Authorization: Bearer $ARGMIN_API_KEY"'] : [];
  return ['curl', ...auth, ...parts.map((part) => `-F ${part}`), word(url.href)].join(' ');
}

async function ask(signal: AbortSignal): Promise<Response> {
  const files = [...(picker.files ?? [])];
  const resumed = files.length === 0 && jobPath();
  byId('curl').hidden = byId('copy').hidden = Boolean(resumed);
  if (resumed) return follow(resumed, signal);
  if (files.length === 0) refuse({ option: 'file', detail: 'Choose a file first, or try the example.' });
  remember();
  const url = new URL('v1/confidence-sets', location.href);
  for (const [name, value] of new FormData(form)) if (value) url.searchParams.set(name, String(value));
  byId('curl').textContent = curlLine(files, url);
  const body = new FormData();
  for (const file of files) body.append('file', file);
  const response = await call(url.href, { method: 'POST', body, signal }, 'text/html');
  if (response.status !== 202) return response;
  remember(await response.json());
  return follow(jobPath() as string, signal);
}

function showReport(page: string): void {
  // This page has the report's style already, and its policy would refuse a second copy.
  const report = byId('report');
  report.innerHTML = page.slice(page.indexOf('<article'), page.lastIndexOf('</main>'));
  const save = byId<HTMLAnchorElement>('save');
  URL.revokeObjectURL(save.href);
  save.href = URL.createObjectURL(new Blob([page], { type: 'text/html' }));
  byId('copy').textContent = 'Copy the curl line';
  byId('outcome').hidden = false;
  Object.assign(report.querySelector('h1') as HTMLElement, { tabIndex: -1 }).focus({ preventScroll: true });
  byId('outcome').scrollIntoView();
}

async function cancel(): Promise<void> {
  if (!running) return;
  const path = jobPath();
  running.abort();
  running = undefined;
  remember();
  showStatus('Canceled.', false);
  const regret = (): unknown =>
    running ?? showStatus('The job could not be canceled, and may still be running.', false);
  if (path) await call(`${path}/cancel`, { method: 'POST' }).catch(regret);
}

async function run(): Promise<void> {
  void cancel();
  running = new AbortController();
  const { signal } = running;
  byId('problem')?.remove();
  form.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
  byId('outcome').hidden = true;
  showStatus('Working…', true);
  try {
    showReport(await (await ask(signal)).text());
  } catch (error) {
    if (signal.aborted) return;
    const { cause, message } = error as Error;
    showTrouble(
      (cause as Trouble) ?? { detail: `The request failed (${message}). If a file has changed, choose it again.` },
    );
  }
  running = undefined;
  showStatus('', false);
}

/** A field that the method does not use is hidden, and not sent. */
function fitToMethod(): void {
  const method = byId<HTMLSelectElement>('method').selectedOptions[0].text;
  for (const element of form.querySelectorAll<HTMLElement>('[data-methods]')) {
    element.hidden = !element.dataset.methods?.split(' ').includes(method);
    element.querySelector('[name]')?.toggleAttribute('disabled', element.hidden);
  }
}

form.addEventListener('change', fitToMethod);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run();
});
byId('cancel').addEventListener('click', () => {
  void cancel();
  form.querySelector<HTMLElement>('.primary')?.focus();
});
byId('example').addEventListener('click', async () => {
  const example = new DataTransfer();
  example.items.add(new File([await (await fetch('examples/losses.csv')).blob()], 'losses.csv'));
  picker.files = example.files;
  form.requestSubmit();
});
byId('copy').addEventListener('click', async () => {
  getSelection()?.selectAllChildren(byId('curl'));
  // The clipboard API is absent over plain HTTP, except on localhost.
  await (navigator.clipboard?.writeText(byId('curl').textContent) ?? document.execCommand('copy'));
  byId('copy').textContent = 'Copied';
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    form.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') picker.files = event.dataTransfer.files;
  });
}
fitToMethod();
if (jobPath()) void run();
