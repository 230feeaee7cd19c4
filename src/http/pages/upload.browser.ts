import type { Job } from '../../../schemas/job.js';
import { chosenFolder, droppedFiles } from './folders.browser.js';
import { byId, call, forgetClicks, form, key, picker, refuse, requestTo, troubleOf } from './form.browser.js';
import { look } from './reading.browser.js';
import { clearTrouble, showTrouble } from './trouble.browser.js';

const progress = byId<HTMLProgressElement>('progress');
const folder = byId<HTMLInputElement>('folder');
let running: AbortController | undefined;
/** Once the report has been asked for, it comes as soon as the files can be read. */
let wantsReport = false;

/** The job being followed stands in the address, so that a reload picks it up again. */
const jobPath = (): string | undefined => /^#job=([\w-]+)$/.exec(location.hash)?.[1].replace(/^/, 'v1/jobs/');
const remember = (job?: Job): void => history.replaceState(null, '', job ? `#job=${job.id}` : location.pathname);

function showStatus(text: string, busy: boolean, counts?: Job['progress']): void {
  byId('status').textContent = text;
  progress.hidden = byId('cancel').hidden = !busy;
  if (counts) progress.value = counts.done / counts.total;
  else progress.removeAttribute('value');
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
  // curl reads more than a name after the @, unless the name is in double quotes. It sends no folders unasked.
  const parts = files.map(({ name }) => {
    const path = /[,;"]/.test(name) ? JSON.stringify(name) : name;
    return word(`file=@${path}${name.includes('/') ? `;filename=${path}` : ''}`);
  });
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
  const { url, body } = requestTo('v1/confidence-sets');
  byId('curl').textContent = curlLine(files, url);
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
  clearTrouble();
  wantsReport = true;
  byId('outcome').hidden = true;
  showStatus('Working…', true);
  try {
    showReport(await (await ask(signal)).text());
    wantsReport = false;
  } catch (error) {
    if (signal.aborted) return;
    const trouble = troubleOf(error);
    // The reading has the same refusal, and the table that it is about.
    if (trouble.status !== 422 || picker.files?.length === 0 || (await look())) showTrouble(trouble);
    if (signal.aborted) return;
  }
  running = undefined;
  showStatus('', false);
}

/** A field that the method does not use is hidden, and not sent. */
function fitToMethod(): void {
  const method = byId<HTMLSelectElement>('method').value;
  for (const element of form.querySelectorAll<HTMLElement>('[data-methods]')) {
    element.hidden = !element.dataset.methods?.split(' ').includes(method);
    element.querySelector('[name]')?.toggleAttribute('disabled', element.hidden);
  }
}

/** A report that is on the page was of other files or options. */
async function lookAgain(): Promise<void> {
  byId('outcome').hidden = true;
  const before = running;
  // A run that began meanwhile has these files and options already.
  if ((await look()) && wantsReport && (!running || running === before)) await run();
}

function takeFiles(): void {
  forgetClicks();
  wantsReport = false;
  void lookAgain();
}

form.addEventListener('change', ({ target }) => {
  fitToMethod();
  if (target === folder) picker.files = chosenFolder(folder);
  if (target === picker || target === folder) takeFiles();
  else if (
    (target as HTMLElement).matches(
      '#objective, #method, #key, #patterns *, #decision-options *, #input-options *, #benchmark-options *',
    ) &&
    !running
  )
    void look();
});
form.addEventListener('mended', () => {
  // What is running has the options from before, and its refusal must not come after the mend.
  void cancel();
  showStatus('', false);
  void lookAgain();
});
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run();
});
byId('cancel').addEventListener('click', () => {
  void cancel();
  form.querySelector<HTMLElement>('.primary')?.focus();
});
byId('choose-folder').addEventListener('click', () => {
  // Choosing the same folder again must count as a change.
  folder.value = '';
  folder.click();
});
byId('example').addEventListener('click', async () => {
  const example = new DataTransfer();
  example.items.add(new File([await (await fetch('examples/losses.csv')).blob()], 'losses.csv'));
  picker.files = example.files;
  forgetClicks();
  wantsReport = true;
  await lookAgain();
});
byId('copy').addEventListener('click', async () => {
  getSelection()?.selectAllChildren(byId('curl'));
  // The clipboard API is absent over plain HTTP, except on localhost.
  await (navigator.clipboard?.writeText(byId('curl').textContent) ?? document.execCommand('copy'));
  byId('copy').textContent = 'Copied';
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  document.addEventListener(type, async (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    form.classList.toggle('dragging', type === 'dragover');
    if (type !== 'drop') return;
    picker.files = await droppedFiles(event.dataTransfer);
    takeFiles();
  });
}
fitToMethod();
if (jobPath()) void run();
