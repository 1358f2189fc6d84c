import { Buffer } from "node:buffer";
import { InputError } from "../source/input_error.ts";
import { DISK } from "./disk.ts";

// Not imported, or the bundle would load it in every run.
const { createPrivateKey, X509Certificate } = process.getBuiltinModule("node:crypto");

/** What a keystore or a PEM file holds, in PEM. */
export interface KeystoreContents {
  /** Those of a key come in the order of its chain. */
  readonly certificates: string[];
  /** The first private key, with its chain. */
  identity(): { key: string; cert: string } | undefined;
}

/** The parts of node-forge that are used here. The library has no types of its own. */
interface Forge {
  readonly asn1: { toDer(value: unknown): { getBytes(): string } };
  readonly pki: {
    readonly oids: Readonly<Record<string, string>>;
    certificateToAsn1(certificate: unknown): unknown;
    privateKeyToAsn1(key: unknown): unknown;
    wrapRsaPrivateKey(key: unknown): unknown;
  };
}

/** An entry of a PKCS12 file. node-forge decodes what is RSA's, and leaves the rest as `asn1`. */
interface Bag {
  readonly type: string;
  readonly cert?: unknown;
  readonly key?: unknown;
  readonly asn1?: unknown;
}

const JKS_MAGIC = "feedfeed";
const ASN1_SEQUENCE = 0x30;

/** The certificates of a PEM file. As for OpenSSL, any text may stand between them. */
export function readPemFile(path: string): string[] {
  const text = new TextDecoder().decode(DISK.read(path));
  const blocks = text.matchAll(/-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g);
  return [...blocks].flatMap(([, base64]) => pemOf(Buffer.from(base64!, "base64")));
}

/**
 * Opens a JKS or PKCS12 file. Like Java, it tells them apart by their first bytes.
 *
 * @param passwordName The property that gives the password.
 */
export async function readKeystore(
  path: string,
  password: string,
  passwordName: string,
): Promise<KeystoreContents> {
  const at = { file: path };
  const content = DISK.kind(path) === "file" && DISK.read(path);
  if (!content) throw new InputError("no such keystore", { at });
  const bytes = Buffer.from(content);
  const isJks = bytes.toString("hex", 0, 4) === JKS_MAGIC;
  if (!isJks && bytes[0] !== ASN1_SEQUENCE) {
    throw new InputError("not a JKS or PKCS12 keystore", { at });
  }
  const read = isJks ? await jksReader() : await pkcs12Reader();
  const explaining = <T>(work: () => T): T => {
    try {
      return work();
    } catch (cause) {
      const problem = !/password|recover key|decrypt/i.test((cause as Error).message)
        ? "the keystore is damaged, or of a kind that pomtools cannot read"
        : password
        ? `${passwordName} does not open this keystore`
        : `this keystore needs its password. Set ${passwordName}`;
      throw new InputError(problem, { at, cause });
    }
  };
  const { certificates, identity } = explaining(() => read(bytes, password));
  return { certificates, identity: () => explaining(identity) };
}

type Reader = (bytes: Buffer, password: string) => KeystoreContents;

async function jksReader(): Promise<Reader> {
  const { default: jks } = await import("jks-js");
  return (bytes, password) => {
    const entries = jks.parseJks(bytes, password);
    const chainOf = (entry: typeof entries[number]) =>
      ("chain" in entry ? entry.chain : [entry.cert]).flatMap(({ value }) => pemOf(value));
    const own = entries.find((entry) => "chain" in entry);
    return {
      certificates: entries.flatMap(chainOf),
      identity: () =>
        own && { key: jks.decrypt(own.protectedPrivateKey, password), cert: chainOf(own).join("") },
    };
  };
}

async function pkcs12Reader(): Promise<Reader> {
  const { default: jks } = await import("jks-js");
  const { asn1, pki }: Forge = (await import("node-forge")).default;
  const der = (value: unknown) => Buffer.from(asn1.toDer(value).getBytes(), "latin1");
  return (bytes, password) => {
    // The declared result is that of `toPem`, which fails for an entry without an alias.
    const bags = jks.parsePkcs12(bytes, password) as unknown as Bag[];
    const certificates = bags.filter(({ type }) => type === pki.oids.certBag)
      .flatMap((bag) => pemOf(der(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1)));
    const identity = () => {
      const bag = bags.find((one) => "key" in one);
      if (!bag) return undefined;
      const info = bag.key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(bag.key)) : bag.asn1;
      const key = createPrivateKey({ key: der(info), format: "der", type: "pkcs8" });
      return {
        key: key.export({ format: "pem", type: "pkcs8" }).toString(),
        cert: certificates.join(""),
      };
    };
    return { certificates, identity };
  };
}

/** Nothing for a damaged certificate, which would make every TLS connection throw. */
function pemOf(der: Buffer): string[] {
  try {
    return [`${new X509Certificate(der).toString().trim()}\n`];
  } catch {
    return [];
  }
}
