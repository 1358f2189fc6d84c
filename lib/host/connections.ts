import type { Duplex } from "node:stream";
import { TransferError } from "../resolve/repository/health.ts";

// Not imported, or the bundle would load it in every run.
const stream = process.getBuiltinModule("node:stream");

/** What a TLS connection trusts and shows. Certificates and keys are in PEM. */
export interface TlsOptions {
  /** Besides the authorities that Deno trusts. */
  readonly caCerts?: string[];
  /** Checks as Java does where that is laxer than Deno, or not at all. */
  readonly check?: "java" | "none";
  readonly identity?: { readonly cert: string; readonly key: string };
}

export interface ConnectionOptions {
  /** A plain HTTP proxy. */
  readonly proxy?: URL;
  readonly tls: TlsOptions;
  /** The headers of a `CONNECT` to a host and port. */
  tunnelHeaders(target: string): Promise<Record<string, string>>;
}

/** A proxy's reply to `CONNECT`, if it opened no tunnel. */
export class TunnelRefusal extends TransferError {
  constructor(readonly status: number, readonly headers: Headers, readonly sent?: string) {
    super(`the proxy answered HTTP ${status}`, "failing");
  }
}

const MAX_TUNNEL_HEAD = 1 << 16;

export function endpointOf({ hostname, port, protocol }: URL): { hostname: string; port: number } {
  return {
    hostname: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || (protocol === "https:" ? 443 : 80)),
  };
}

/**
 * Connects to an origin, or to the proxy that forwards plain HTTP to it. A client certificate cannot
 * be shown through a tunnel, unless `check` is set.
 */
export async function openConnection(
  origin: URL,
  { proxy, tls, tunnelHeaders }: ConnectionOptions,
  signal: AbortSignal,
): Promise<Duplex> {
  const { caCerts, check, identity } = tls;
  const { hostname, port } = endpointOf(origin);
  const isSecure = origin.protocol === "https:";
  // Closes the connection if it is given up, even if it comes only after that.
  const guarded = <T extends Deno.Conn>(connection: T) => {
    const close = () => connection[Symbol.dispose]();
    if (signal.aborted) close();
    signal.addEventListener("abort", close);
    return connection;
  };
  let secure: Deno.TlsConn;
  if (isSecure && identity && !check) {
    secure = guarded(await Deno.connectTls({ hostname, port, caCerts, ...identity }));
  } else {
    const plain = guarded(await Deno.connect({ ...endpointOf(proxy ?? origin), signal }));
    plain.setNoDelay(true);
    if (!isSecure) return new ConnectionStream(plain);
    if (proxy) {
      const target = `${origin.hostname}:${port}`;
      await openTunnel(plain, target, await tunnelHeaders(target));
    }
    if (check) {
      const { laxlySecured } = await import("./lax_tls.ts");
      return await laxlySecured(new ConnectionStream(plain), hostname, tls);
    }
    secure = guarded(await Deno.startTls(plain, { hostname, caCerts }));
  }
  await secure.handshake();
  return new ConnectionStream(secure);
}

async function openTunnel(connection: Deno.Conn, target: string, headers: Record<string, string>) {
  const fields = Object.entries({ host: target, ...headers }).map((field) => field.join(": "));
  const lines = [`CONNECT ${target} HTTP/1.1`, ...fields, "", ""].join("\r\n");
  await writeAll(connection, Uint8Array.from(lines, (character) => character.charCodeAt(0)));
  let head = "";
  const buffer = new Uint8Array(4096);
  while (!/\r?\n\r?\n/.test(head) && head.length < MAX_TUNNEL_HEAD) {
    const count = await connection.read(buffer);
    if (count === null) throw new Error("the proxy hung up");
    head += String.fromCharCode(...buffer.subarray(0, count));
  }
  const status = Number(/^HTTP\/1\.\d (\d{3})/.exec(head)?.[1]);
  if (!status) throw new Error("the proxy does not speak HTTP");
  if (status < 300) return;
  const challenges = [...head.matchAll(/^(proxy-authenticate):([ -~]*)/gim)]
    .map(([, name, value]): [string, string] => [name!, value!]);
  throw new TunnelRefusal(status, new Headers(challenges), headers["proxy-authorization"]);
}

async function writeAll(connection: Deno.Conn, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await connection.write(bytes.subarray(done));
}

/** One of Deno's connections, as the socket that `node:http` wants. */
export class ConnectionStream extends stream.Duplex {
  readonly #connection: Deno.Conn;
  readonly #buffer = new Uint8Array(1 << 16);

  constructor(connection: Deno.Conn) {
    super({ allowHalfOpen: false });
    this.#connection = connection;
    // Whoever waits for a reply has a listener too. An idle connection's error concerns nobody.
    this.on("error", () => {});
  }

  override _read(): void {
    this.#connection.read(this.#buffer).then(
      (count) => this.push(count === null ? null : this.#buffer.slice(0, count)),
      // Many servers close without TLS's goodbye. HTTP knows whether the reply was whole.
      (error) => error instanceof Deno.errors.UnexpectedEof ? this.push(null) : this.destroy(error),
    );
  }

  override _write(chunk: Uint8Array, _: string, done: (error?: Error) => void): void {
    writeAll(this.#connection, chunk).then(() => done(), done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#connection[Symbol.dispose]();
    done(error);
  }

  ref(): void {
    this.#connection.ref();
  }

  /** An idle connection must not keep the process alive. */
  unref(): void {
    this.#connection.unref();
  }

  setKeepAlive(): void {}

  setTimeout(): void {}
}
