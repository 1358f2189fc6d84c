import type { TLSSocket } from "node:tls";
import type { ConnectionStream, TlsOptions } from "./connections.ts";

// Not imported, or the bundle would load them in every run.
const { X509Certificate } = process.getBuiltinModule("node:crypto");
const { isIP } = process.getBuiltinModule("node:net");
const { connect } = process.getBuiltinModule("node:tls");

/** The start of a certificate of X.509 version 3, in hexadecimal DER. */
const VERSION_3 = /^30(82....|81..)30(82....|81..)a003020102/;

/**
 * TLS for what Deno's own refuses and Java accepts: a self-signed certificate that is marked as an
 * authority, a host that is only the common name, and the insecure mode.
 */
export async function laxlySecured(
  socket: ConnectionStream,
  host: string,
  { caCerts: ca = [], check, identity }: TlsOptions,
): Promise<TLSSocket> {
  const servername = isIP(host) ? undefined : host;
  const rejectUnauthorized = check !== "none";
  const secure = connect({ socket, host, servername, ca, rejectUnauthorized, ...identity });
  await new Promise((resolve, reject) => secure.on("error", reject).once("secureConnect", resolve));
  if (rejectUnauthorized && !isVouchedFor(secure.getPeerCertificate().raw, ca)) {
    secure.destroy();
    throw new Error("invalid peer certificate: UnknownIssuer");
  }
  return Object.assign(secure, { ref: () => socket.ref(), unref: () => socket.unref() });
}

/**
 * Deno's `node:tls` checks no signature once a chain has a certificate older than version 3, so its
 * word is not enough. The server's certificate must be trusted itself, or signed by one that is.
 */
function isVouchedFor(der: Uint8Array, trusted: readonly string[]): boolean {
  if (!VERSION_3.test(new Uint8Array(der).toHex())) return false;
  const own = new X509Certificate(der);
  const isCurrent = Date.parse(own.validFrom) <= Date.now() &&
    Date.now() <= Date.parse(own.validTo);
  return trusted.map((pem) => new X509Certificate(pem)).some((one) =>
    one.fingerprint256 === own.fingerprint256 ||
    (isCurrent && one.ca && one.subject === own.issuer && own.verify(one.publicKey))
  );
}
