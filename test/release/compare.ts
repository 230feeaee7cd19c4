/** Sentences for people, and the version. They must be there, and may say something else. */
const PROSE = new Set(['detail', 'message', 'summary', 'description', 'assumptions', 'version']);
/** Lists that may gain items anywhere, and what tells the items apart. */
const GROWING = { warnings: 'code', methods: 'name', options: undefined, choices: undefined };

const isObject = (value) => typeof value === 'object' && value !== null;

/** Where today's answer has changed or lost something of the release's. Added fields are no change. */
export function changes(old, now, path = '', key = ''): string[] {
  const changed = [`${path}: ${JSON.stringify(old)?.slice(0, 80)} is now ${JSON.stringify(now)?.slice(0, 80)}`];
  if (typeof old !== typeof now || isObject(old) !== isObject(now) || Array.isArray(old) !== Array.isArray(now))
    return changed;
  if (PROSE.has(key)) return [];
  if (typeof old === 'number') return Math.abs(old - now) <= 1e-8 * Math.max(1, Math.abs(old)) ? [] : changed;
  if (!isObject(old)) return old === now ? [] : changed;
  if (Array.isArray(old) && key in GROWING) {
    const nameOf = (item) => item[GROWING[key]] ?? item;
    const twinOf = (item) => now.find((other) => nameOf(other) === nameOf(item));
    return old.flatMap((item) => changes(item, twinOf(item), `${path}/${nameOf(item)}`));
  }
  // More suggestions may follow the release's.
  if (Array.isArray(old) && old.length !== now.length && key !== 'suggestions') return changed;
  return Object.keys(old).flatMap((name) => changes(old[name], now[name], `${path}/${name}`, name));
}

const NOTES = new Set(['description', 'summary', 'title', 'example', 'examples', 'info', 'tags']);
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];
const OTHER_LIMITS = [
  'enum',
  'const',
  'pattern',
  'format',
  'multipleOf',
  'uniqueItems',
  'additionalProperties',
  'not',
  'type',
];

/** Follows references, so that naming or inlining a schema is no change. */
function resolved(node, contract) {
  return node?.$ref
    ? node.$ref
        .split('/')
        .slice(1)
        .reduce((parent, name) => parent?.[name], contract)
    : node;
}

/** Where a contract has dropped or narrowed something of an earlier one. */
export function narrowings(oldContract, newContract): string[] {
  function inList(old, now, path, key) {
    const lost = old.filter((item) => !now.some((other) => walk(item, other, path).length === 0));
    const isNeeded = (item) => key === 'allOf' || (key === 'parameters' && item.required);
    const demands = now.filter(isNeeded).length > old.filter(isNeeded).length ? [`${path}: demands more`] : [];
    return [...lost.map((item) => `${path}: lost ${item.name ?? JSON.stringify(item).slice(0, 60)}`), ...demands];
  }

  /** A request may not need more, and a response may not promise less. */
  function inRequired(old, now, path) {
    const [had, has] = [old.required, now.required].map((names) => (names === true ? ['it'] : names || []));
    const [all, among] = path.includes('/responses/') ? [had, has] : [has, had];
    return all.filter((name) => !among.includes(name)).map((name) => `${path}/required: ${name}`);
  }

  function inKeyword(old, now, path, key) {
    if (LOWER_BOUNDS.includes(key)) return now > (old ?? -Infinity) ? [`${path}: raised`] : [];
    if (UPPER_BOUNDS.includes(key)) return now < (old ?? Infinity) ? [`${path}: lowered`] : [];
    if (old === undefined) return OTHER_LIMITS.includes(key) ? [`${path}: added`] : [];
    return NOTES.has(key) || key === 'required' ? [] : walk(old, now, path, key);
  }

  function walk(oldNode, newNode, path, key = '') {
    const [old, now] = [resolved(oldNode, oldContract), resolved(newNode, newContract)];
    if (!isObject(old) || !isObject(now))
      return old === now ? [] : [`${path}: ${now === undefined ? 'gone' : 'changed'}`];
    if (Array.isArray(old)) return inList(old, now, path, key);
    // These keys are names of ours, even when one is "type" or "title".
    if (key === 'properties') return Object.keys(old).flatMap((name) => walk(old[name], now[name], `${path}/${name}`));
    const keys = [...new Set([...Object.keys(old), ...Object.keys(now)])];
    return [
      ...inRequired(old, now, path),
      ...keys.flatMap((name) => inKeyword(old[name], now[name], `${path}/${name}`, name)),
    ];
  }

  // Schemas are compared where they are used. Generated clients name their types after them.
  const parts = ({ paths, servers, components: { schemas, securitySchemes } }) => ({
    paths,
    servers,
    securitySchemes,
    names: Object.keys(schemas),
  });
  return walk(parts(oldContract), parts(newContract), '');
}
