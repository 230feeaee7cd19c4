// The last steps from findings to a body, which run in a thread unless they are short.
import { conclude, type Finding, type Prepared } from '../engine/stages.js';
import { type Rendering, type ResultType, render } from '../report/render.js';

export interface Conclusion {
  prepared: Prepared;
  /** Those of each range, as they were found or as the JSON that was stored. */
  findings: (Finding[] | string)[];
  type: ResultType;
}

export function renderFindings({ prepared, findings, type }: Conclusion): Promise<Rendering> {
  const all = findings.flatMap((range): Finding[] => (typeof range === 'string' ? JSON.parse(range) : range));
  return render(conclude(prepared, all), type);
}

export function renderStored({ json, type }: { json: Uint8Array; type: ResultType }): Promise<Rendering> {
  return render(JSON.parse(new TextDecoder().decode(json)), type);
}
