import { rmSync } from "node:fs";
import { build } from "esbuild";

const outdir = "../static/dist";
rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: ["src/main.tsx"],
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2021",
  minify: true,
  legalComments: "linked",
  logLevel: "warning",
});
