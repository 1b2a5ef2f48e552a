import { cpSync, rmSync } from "node:fs";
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

// The calculation book's font comes with the same install.
const font = "node_modules/@expo-google-fonts/noto-sans-sc";
for (const [from, to] of [
  ["400Regular/NotoSansSC_400Regular.ttf", "regular.ttf"],
  ["700Bold/NotoSansSC_700Bold.ttf", "bold.ttf"],
  ["LICENSE_FONT", "LICENSE"],
])
  cpSync(`${font}/${from}`, `../hydraulics/books/fonts/${to}`);
