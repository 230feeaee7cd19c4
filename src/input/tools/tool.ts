import type { CheckedOptions } from '../../../schemas/options.js';
import type { Context } from '../context.js';
import type { JsonNode } from '../formats/json/node.js';
import type { Nodes } from '../formats/json/tables.js';
import type { Table } from '../tables/table.js';

export type Fields = Map<string, JsonNode>;

/** What a tool defines about its files. Given options overrule it. */
export interface Declaration {
  options: CheckedOptions;
  /** Which way is better or, where the tool does not say and the names cannot be trusted, why it must be asked. */
  objective?: 'min' | 'max' | { unknown: string };
  /** Repeats are part of the format, and are averaged without being asked. */
  averages?: boolean;
  /** Its valueColumn was chosen by a name, among columns that may be other metrics. */
  picksValue?: boolean;
}

/** Tables with what is declared about them. */
export interface Declared extends Declaration {
  tables: Table[];
  /** The conditions that are left, if the tool's reader has applied some itself. */
  where?: string[];
}

/** A tool whose files need code to become tables. */
export interface LogTool {
  name: string;
  load(): Promise<{ read: LogReader }>;
}

export type LogReader = (files: LogFile[], context: Context) => Declared;

/** A file of such a tool, not yet read: what it means may depend on the others. */
export interface LogFile {
  tool: LogTool;
  file?: string;
  /** Those of its first object. */
  fields: Fields;
  documents: Nodes;
  /** The content, when it is not JSON. */
  text?: Buffer;
  isUnfinished?: boolean;
}

/** A tool whose files are tables as they stand. It declares nothing about those of others. */
export type TableTool = (tables: Table[], context: Context) => Declared | undefined;
