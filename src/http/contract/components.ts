import { Health } from '../../../schemas/health.js';
import { InputSummary, Source, Sources } from '../../../schemas/input.js';
import { Job, JobList, JobStatus } from '../../../schemas/job.js';
import { MethodDescription, MethodList } from '../../../schemas/methods.js';
import { MethodName } from '../../../schemas/options.js';
import { Problem, Suggestion } from '../../../schemas/problem.js';
import { ColumnReading, Reading, ReadingPlan } from '../../../schemas/reading.js';
import { AnyJsonRequest, Losses } from '../../../schemas/request.js';
import { Basis, Coverage, Guarantee, ModelResult, Recommendation, Result, Warning } from '../../../schemas/result.js';

/** Generated clients name their types after these. */
const NAMED = Object.entries<object>({
  ...{
    JsonRequest: AnyJsonRequest,
    Losses,
    MethodName,
    Result,
    ModelResult,
    Guarantee,
    Coverage,
    Basis,
    InputSummary,
    Warning,
  },
  ...{ Job, JobStatus, JobList, MethodList, MethodDescription, Problem, Health },
  ...{ Source, Sources, Suggestion, Reading, ReadingPlan, ColumnReading, Recommendation },
});

// TypeBox copies a schema to make it optional, so schemas are known by their text.
const NAME_OF_TEXT = new Map(NAMED.map(([name, schema]) => [JSON.stringify(schema), name]));

/** A copy in which each of the named schemas, at any depth below the top, has become a reference. */
export function withReferences<Node extends object>(top: Node): Node {
  const refer = (key: string, node: unknown): unknown => {
    const name = key && NAME_OF_TEXT.get(JSON.stringify(node));
    return name ? { $ref: `#/components/schemas/${name}` } : node;
  };
  return JSON.parse(JSON.stringify(top, refer));
}

export function namedSchemas(): Record<string, object> {
  return Object.fromEntries(NAMED.map(([name, schema]) => [name, withReferences(schema)]));
}
