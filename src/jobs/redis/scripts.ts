import { FORMAT } from '../store.js';

/** Every key starts with this. */
export const PREFIX = 'argmin';

/**
 * The keys, each after "argmin:":
 *
 *   format                       the version of all this
 *   job:ID                       hash: the record
 *   job:ID:question, :outcome    JSON
 *   job:ID:matrix                hash: number of a slice -> bytes
 *   job:ID:reserve               filler, only while the job is being written
 *   job:ID:work                  hash: "tries RANGE" and "done VERSION" -> counts
 *   job:ID:findings:VERSION      hash: range -> JSON
 *   keys:OWNER                   hash: idempotency key -> id
 *   list:OWNER:all, :STATUS      sorted set of cursors
 *   unfinished, expiry           sorted sets of ids, by the time of creation and of expiry
 *   queued                       set of ids
 *   bull:...                     BullMQ's own
 */
const PRELUDE = `
  local call = redis.call
  local function key(...) return '${PREFIX}:' .. table.concat({...}, ':') end

  local format = tonumber(call('GET', key('format')) or 0)
  if format > ${FORMAT} then return redis.error_reply('NEWERFORMAT ' .. format) end

  local function unfinished(id) return call('ZSCORE', key('unfinished'), id) end

  local function setStatus(id, status)
    local owner, cursor, before = unpack(call('HMGET', key('job', id), 'owner', 'cursor', 'status'))
    if before then call('ZREM', key('list', owner, before), cursor) end
    call('ZADD', key('list', owner, status), 0, cursor)
    call('HSET', key('job', id), 'status', status)
    call(status == 'queued' and 'SADD' or 'SREM', key('queued'), id)
  end

  local function dropWork(id)
    for _, field in ipairs(call('HKEYS', key('job', id, 'work'))) do
      local version = string.match(field, '^done (.+)')
      if version then call('UNLINK', key('job', id, 'findings', version)) end
    end
    call('UNLINK', key('job', id, 'work'), key('job', id, 'matrix'), key('job', id, 'question'))
    call('ZREM', key('unfinished'), id)
  end
`;

/** Redis runs each script whole, with nothing in between. `JobStore` says what each is for. */
const BODIES = {
  // The write fails on a replica, and when Redis cannot save to its disk.
  probe: `return call('SET', key('format'), math.max(format, 1))`,

  create: `
    local id, owner, cursor, idempotencyKey, facts, createdAt, question, needed, slices, maxQueued = unpack(ARGV)
    local matrix = key('job', id, 'matrix')
    local holder = call('HGET', key('keys', owner), idempotencyKey)
    if holder or call('SCARD', key('queued')) >= tonumber(maxQueued) then
      if holder ~= id then call('UNLINK', matrix) end
      return holder
    end
    if call('HLEN', matrix) ~= tonumber(slices) then return redis.error_reply('ERR the matrix was lost on its way') end
    call('SET', key('format'), math.max(format, tonumber(needed)))
    call('SET', key('job', id, 'question'), question)
    call('PERSIST', matrix)
    call('HSET', key('job', id), 'id', id, 'owner', owner, 'cursor', cursor, 'idempotencyKey', idempotencyKey,
      'facts', facts, 'createdAt', createdAt, 'done', 0)
    if idempotencyKey ~= '' then call('HSET', key('keys', owner), idempotencyKey, id) end
    call('ZADD', key('list', owner, 'all'), 0, cursor)
    call('ZADD', key('unfinished'), createdAt, id)
    setStatus(id, 'queued')
    return id`,

  get: `return call('HGETALL', key('job', ARGV[1]))`,

  list: `
    local owner, status, before, limit = unpack(ARGV)
    local records = {}
    for i, cursor in ipairs(call('ZREVRANGEBYLEX', key('list', owner, status), '(' .. before, '-', 'LIMIT', 0, limit)) do
      records[i] = call('HGETALL', key('job', string.match(cursor, '_(.+)')))
    end
    return records`,

  count: `return {call('SCARD', key('queued')), call('ZCARD', key('unfinished'))}`,

  finish: `
    local id, status, outcome, finishedAt, expiresAt = unpack(ARGV)
    if not unfinished(id) then return 0 end
    dropWork(id)
    if outcome ~= '' then call('SET', key('job', id, 'outcome'), outcome) end
    call('HSET', key('job', id), 'finishedAt', finishedAt, 'expiresAt', expiresAt)
    call('ZADD', key('expiry'), expiresAt, id)
    setStatus(id, status)
    return 1`,

  remove: `
    local id = ARGV[1]
    local owner, cursor, status, idempotencyKey =
      unpack(call('HMGET', key('job', id), 'owner', 'cursor', 'status', 'idempotencyKey'))
    call('ZREM', key('expiry'), id)
    call('SREM', key('queued'), id)
    dropWork(id)
    if not owner then return end
    call('ZREM', key('list', owner, 'all'), cursor)
    call('ZREM', key('list', owner, status), cursor)
    call('HDEL', key('keys', owner), idempotencyKey)
    call('UNLINK', key('job', id), key('job', id, 'outcome'))`,

  setTries: `
    local id, range, tries, now = unpack(ARGV)
    if not unfinished(id) then return end
    call('HSET', key('job', id, 'work'), 'tries ' .. range, tries)
    if call('HSETNX', key('job', id), 'startedAt', now) == 1 then setStatus(id, 'running') end`,

  saveFindings: `
    local id, version, range, models, json = unpack(ARGV)
    if not unfinished(id) then return 0 end
    local findings = key('job', id, 'findings', version)
    if call('HSETNX', findings, range, json) == 1 then
      local done = call('HINCRBY', key('job', id, 'work'), 'done ' .. version, models)
      if done > tonumber(call('HGET', key('job', id), 'done')) then call('HSET', key('job', id), 'done', done) end
    end
    return call('HLEN', findings)`,
};

export type ScriptName = keyof typeof BODIES;

export const SCRIPTS = Object.entries(BODIES).map(([name, body]) => ({
  name,
  numberOfKeys: name === 'probe' ? 2 : 0,
  lua: PRELUDE + body,
}));
