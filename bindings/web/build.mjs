// Builds the page into bindings/web/dist.
//
// Usage: node bindings/web/build.mjs [--quick]
// With --quick the engine is not optimised: it is larger and slower, and builds in a fraction of the time.

import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const TARGET = "wasm32-unknown-unknown";
// The stack is for the deepest input that the limits let through.
const RUST_FLAGS = "-Ctarget-feature=+simd128 -Clink-arg=-zstack-size=16777216";

const { values } = parseArgs({ options: { quick: { type: "boolean" } } });
const here = path.dirname(fileURLToPath(import.meta.url));
const project = path.join(here, "../..");
// It has a folder of its own, since it may need another toolchain than the command.
const targetFolder = path.resolve(process.env.CARGO_TARGET_DIR ?? path.join(project, "target"), "web");
process.chdir(here);

/** @param {string} file */
function read(file) {
  return fs.readFileSync(file, "utf8");
}

/** @param {string[]} options */
function cargo(options, flags = process.env.RUSTFLAGS ?? "") {
  const env = { ...process.env, CARGO_TARGET_DIR: targetFolder, RUSTFLAGS: flags };
  return execFileSync("cargo", options, {
    env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

function installPackages() {
  const installed = fs.statSync("node_modules/.package-lock.json", { throwIfNoEntry: false });
  if (installed && installed.mtimeMs >= fs.statSync("package-lock.json").mtimeMs) return;
  execSync("npm ci --silent --no-audit --no-fund", { stdio: "inherit" });
}

/** Gives the folders of the crates in the engine. */
function buildEngine() {
  const profile = values.quick ? "dev" : "dist";
  const options = [
    "build",
    "--locked",
    "--target",
    TARGET,
    "--profile",
    profile,
    "--message-format=json-render-diagnostics",
  ];
  const messages = cargo(options, RUST_FLAGS)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const built = messages.filter((message) => message.filenames?.[0].includes(TARGET));
  const module = path.join(targetFolder, TARGET, values.quick ? "debug" : profile, "arkrule_web.wasm");
  const bound = fs.statSync("generated/engine_bg.wasm", { throwIfNoEntry: false });
  const stamp = `${module} ${fs.statSync(module).mtimeMs}`;
  if (!bound || read("generated/stamp") !== stamp) {
    fs.mkdirSync("generated", { recursive: true });
    fs.writeFileSync("generated/stamp", "");
    cargo(["run", "--locked", "--manifest-path=bindgen/Cargo.toml", "--example=bindgen", "--", module, "generated"]);
    fs.writeFileSync("generated/stamp", stamp);
  }
  fs.copyFileSync("generated/engine_bg.wasm", "dist/engine.wasm");
  return built.map((message) => path.dirname(message.manifest_path));
}

/** Gives the folders of the npm packages in the bundles. */
async function bundle() {
  const esbuild = await import("esbuild");
  const { metafile } = await esbuild.build({
    entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css"],
    outdir: "dist",
    bundle: true,
    minify: true,
    target: "es2022",
    loader: { ".rules": "text" },
    legalComments: "none",
    metafile: true,
  });
  return Object.keys(metafile.inputs).flatMap((file) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
}

function writeIndex() {
  // A browser takes the digest after it has made every line end a line feed.
  const script = read(path.join(project, "src/render/html/report.js")).replaceAll("\r", "");
  const version = /^version = "(.*)"/m.exec(read(path.join(project, "Cargo.toml")))?.[1] ?? "";
  const index = read("page/index.html")
    .replace("REPORT_SCRIPT", createHash("sha256").update(script).digest("base64"))
    .replace("ARKRULE_VERSION", version);
  fs.writeFileSync("dist/index.html", index);
  fs.copyFileSync("page/icon.svg", "dist/icon.svg");
}

function writeExample() {
  const folder = path.join(project, "examples/harbour-faulty");
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  const entries = files.map((name) => [
    `harbour-faulty/${name.replaceAll(path.sep, "/")}`,
    fs.readFileSync(path.join(folder, name), "base64"),
  ]);
  fs.writeFileSync("dist/example.json", JSON.stringify(Object.fromEntries(entries)));
}

/**
 * Each text once, after the names of all that it is for.
 * @param {string[]} folders
 */
function writeLicences(folders) {
  /** @type {Map<string, string[]>} */
  const owners = new Map();
  for (const folder of new Set(folders)) {
    const owner = path.relative(folder, project) === "" ? "arkrule" : path.basename(folder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (!entry.isFile() || !/^(licen[cs]e|copying|copyright)/i.test(entry.name)) continue;
      const text = read(path.join(folder, entry.name)).trim();
      owners.set(text, [...(owners.get(text) ?? []), owner]);
    }
  }
  const sections = [...owners].map(([text, names]) => `==== ${names.sort().join(", ")}\n\n${text}\n`);
  fs.writeFileSync("dist/licences.txt", sections.sort().join("\n"));
}

// Cargo and npm have said what went wrong, and a stack trace would bury it.
process.on("uncaughtException", (error) => {
  console.error(error.message);
  process.exit(1);
});
installPackages();
fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync("dist");
const crates = buildEngine();
const packages = await bundle();
writeIndex();
writeExample();
writeLicences([...crates, ...packages]);
console.log(`The page is in ${path.join(here, "dist")}`);
