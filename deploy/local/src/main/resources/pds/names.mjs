// DNS for the local network: the PDS's handles exist, as TXT records, and no other name does.
import dgram from 'node:dgram'
import dns from 'node:dns'
import { syncBuiltinESMExports } from 'node:module'

const HEADER_BYTES = 12
const TXT = 16
const NO_SUCH_NAME = 3
const SERVER_FAILURE = 2

// Keeps this process from asking any other name server.
export function stayOffline(port) {
  dns.setServers([`127.0.0.1:${port}`])
  const lookup = dns.lookup
  dns.lookup = (host, ...rest) => {
    if (host === 'localhost' || host === '127.0.0.1') return lookup('127.0.0.1', ...rest)
    process.nextTick(rest.at(-1), Object.assign(new Error(`${host} is not a local name`), { code: 'ENOTFOUND' }))
  }
  syncBuiltinESMExports()
}

export function serveHandles(port, didOf) {
  const socket = dgram.createSocket('udp4')
  socket.on('message', (query, client) =>
    answer(query, didOf).then(
      (reply) => socket.send(reply, client.port, client.address),
      (fault) => console.warn(`Ignored a DNS query: ${fault.message}`),
    ),
  )
  return new Promise((resolve) => socket.bind(Number(port), '127.0.0.1', resolve))
}

// The wire format is that of RFC 1035, section 4.1.
async function answer(query, didOf) {
  const labels = []
  let at = HEADER_BYTES
  for (let length; (length = query.readUInt8(at++)) > 0; at += length) {
    labels.push(query.toString('ascii', at, at + length).toLowerCase())
  }
  const question = query.subarray(HEADER_BYTES, at + 4)
  const reply = (code, ...records) =>
    Buffer.from([query[0], query[1], 0x85, 0x80 | code, 0, 1, 0, records.length, 0, 0, 0, 0, ...question, ...records.flat()])
  if (labels[0] !== '_atproto' || query.readUInt16BE(at) !== TXT) return reply(NO_SUCH_NAME)
  return didOf(labels.slice(1).join('.')).then(
    (did) => (did ? reply(0, textRecord(`did=${did}`)) : reply(NO_SUCH_NAME)),
    () => reply(SERVER_FAILURE),
  )
}

// Its name points back at the question's, its class is IN, and it is not to be cached.
function textRecord(text) {
  return [0xc0, HEADER_BYTES, 0, TXT, 0, 1, 0, 0, 0, 0, 0, text.length + 1, text.length, ...Buffer.from(text)]
}
