import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { Login } from "../resolve/repository/access.ts";
import { type Failure, TransferError } from "../resolve/repository/health.ts";
import { type ConnectionOptions, endpointOf, openConnection } from "./connections.ts";

// Not imported, or the bundle would load it in every run.
const { Agent, request } = process.getBuiltinModule("node:http");

// `fetch` cannot be told to bypass HTTPS_PROXY, to wait for a proxy's challenge, or to accept the
// certificates that Java accepts. So requests are made with `node:http`, on our own connections.

export interface WireOptions extends ConnectionOptions {
  /** For the routes that only `fetch` can take, which sends it unasked. */
  readonly proxyLogin?: Login;
  readonly connectTimeout: number;
  readonly requestTimeout: number;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** The bytes as they were sent, which may be compressed. Rejects with a `TransferError`. */
  readonly body: AsyncIterable<Uint8Array>;
  /** Gives up the body. */
  discard(): void;
}

const MAX_HEADERS = 1 << 18;
/** The page that comes with an error is read for so many milliseconds, to keep the connection. */
const MAX_DRAINING = 500;

/** Plain words for the messages of Deno and Node. */
const REASONS: readonly (readonly [RegExp, string])[] = [
  [/refused/i, "connection refused"],
  [/hang up|^aborted|reset|broken pipe|handshake eof/i, "it was closed before the reply was whole"],
  [/lookup address|no such host/i, "unknown host"],
  [/corrupt message/, "the server does not speak HTTPS on this port"],
];

/** Sends GET requests to one origin, and keeps the connections open for more. */
export class Wire {
  readonly #agent = new Agent({ keepAlive: true });
  #client?: Deno.HttpClient;

  constructor(readonly origin: URL, readonly options: WireOptions) {
    this.#agent.createConnection = (_, done) => {
      this.#open().then((socket) => done!(null, socket), (error) => done!(error, undefined!));
      // Node takes the connection from `done` if none is returned, which its types do not say.
      return undefined!;
    };
  }

  /** Whether a proxy reads the requests, rather than pass on a tunnel's bytes. */
  get isForwarded(): boolean {
    return /^https?:/.test(this.options.proxy?.protocol ?? "") && this.origin.protocol === "http:";
  }

  /** What stands in the request's first line. */
  targetOf({ origin, pathname, search }: URL): string {
    return (this.isForwarded ? origin : "") + pathname + search;
  }

  get(url: URL, headers: Readonly<Record<string, string>>): Promise<Reply> {
    const { requestTimeout } = this.options;
    if (this.#needsFetch) return this.#fetch(url, headers);
    return new Promise((resolve, reject) => {
      const outgoing = request({
        agent: this.#agent,
        maxHeaderSize: MAX_HEADERS,
        ...endpointOf(url),
        path: this.targetOf(url),
        headers: { host: url.host, ...headers },
      });
      let silence: TransferError | undefined;
      const timer = new Timer(requestTimeout, () => {
        silence = new TransferError(`no answer in ${requestTimeout / 1000} s`, "silent");
        reject(silence);
        outgoing.destroy();
      });
      async function* chunksOf(incoming: IncomingMessage) {
        try {
          for await (const chunk of incoming) {
            timer.restart();
            yield chunk as Uint8Array;
          }
        } catch (error) {
          throw silence ?? asTransferError(error, "failing");
        }
        // A body without a length ends when its connection does.
        if (silence) throw silence;
      }
      outgoing.on("socket", () => timer.restart());
      outgoing.on("close", () => timer.stop());
      outgoing.on("upgrade", (_, socket) => {
        socket.destroy();
        reject(new TransferError("HTTP 101", "failing"));
      });
      outgoing.on("error", (error) => {
        timer.stop();
        reject(asTransferError(error, "failing"));
      });
      outgoing.on("response", (incoming) => {
        incoming.on("error", () => timer.stop());

        resolve({
          status: incoming.statusCode!,
          headers: headersIn(incoming),
          body: chunksOf(incoming),
          discard() {
            const grace = incoming.statusCode! < 300 ? 0 : MAX_DRAINING;
            const draining = setTimeout(() => outgoing.destroy(), grace);
            incoming.on("close", () => clearTimeout(draining)).resume();
          },
        });
      });
      outgoing.end();
    });
  }

  /** Only `fetch` speaks SOCKS or TLS to a proxy, or shows a client certificate through a tunnel. */
  get #needsFetch(): boolean {
    const { proxy, tls } = this.options;
    const showsIdentity = tls.identity !== undefined && !tls.check;
    return proxy !== undefined && (proxy.protocol !== "http:" || showsIdentity);
  }

  async #fetch(url: URL, headers: Readonly<Record<string, string>>): Promise<Reply> {
    const { proxy, proxyLogin: login, tls: { caCerts, identity }, requestTimeout } = this.options;
    const signal = requestTimeout > 0 ? AbortSignal.timeout(requestTimeout) : undefined;
    try {
      const basicAuth = login && { username: login.username, password: login.password.text };
      const client = this.#client ??= Deno.createHttpClient({
        proxy: { url: `${proxy!.protocol}//${proxy!.host}`, basicAuth },
        caCerts,
        ...identity,
      });
      const response = await fetch(url, { headers, client, signal, redirect: "manual" });
      const body = ReadableStream.from([await response.bytes()]);
      // `fetch` has inflated the body already.
      const kept = [...response.headers].filter(([name]) => name !== "content-encoding");
      return { status: response.status, headers: new Headers(kept), body, discard() {} };
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      // The whole message has the address, and a redirect's address can hold a token.
      const { message } = ((error as Error).cause ?? error) as Error;
      const reason = message.replace(/\w+:\/\/[^\s)]+/g, "").split("): ").at(-1);
      throw asTransferError(new Error(reason), "unreachable", proxy);
    }
  }

  async #open(): Promise<Duplex> {
    const { proxy, connectTimeout } = this.options;
    const abort = new AbortController();
    const { promise: late, reject } = Promise.withResolvers<never>();
    const timer = new Timer(connectTimeout, () => {
      reject(new Error(`no answer in ${connectTimeout / 1000} s`));
    });
    try {
      timer.restart();
      return await Promise.race([openConnection(this.origin, this.options, abort.signal), late]);
    } catch (error) {
      abort.abort();
      throw asTransferError(error, "unreachable", proxy);
    } finally {
      timer.stop();
    }
  }
}

class Timer {
  #id?: ReturnType<typeof setTimeout>;

  /** @param delay Milliseconds; 0 is never. */
  constructor(readonly delay: number, readonly action: () => void) {}

  restart(): void {
    this.stop();
    if (this.delay > 0) this.#id = setTimeout(this.action, this.delay);
  }

  stop(): void {
    clearTimeout(this.#id);
  }
}

function headersIn({ rawHeaders }: IncomingMessage): Headers {
  const headers = new Headers();
  for (let i = 0; i < rawHeaders.length; i += 2) headers.append(rawHeaders[i]!, rawHeaders[i + 1]!);
  return headers;
}

function asTransferError(error: unknown, failure: Failure, proxy?: URL): unknown {
  if (error instanceof TransferError || error instanceof Deno.errors.NotCapable) return error;
  const { message } = error as Error;
  const known = REASONS.find(([pattern]) => pattern.test(message));
  const reason = known?.[1] ?? message.replace(/ \((SSL routines|os error).*/, "");
  const wasDropped = known === REASONS[1];
  return new TransferError(
    `the connection${proxy ? ` through the proxy ${proxy.host}` : ""} failed: ${reason}`,
    wasDropped ? "failing" : failure,
    { retry: wasDropped ? "soon" : undefined },
  );
}
