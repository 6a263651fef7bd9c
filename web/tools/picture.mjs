// Remakes the README's picture of the playground: `node web/tools/picture.mjs`, after `web/build`.

import { fileURLToPath } from "node:url";
import { fragment, start } from "./browser.mjs";

const proof = `given rho(x) = 99
<(begin (set x 3) x), xi, phi, rho> => <3, xi, phi, rho1> by Begin
  <(set x 3), xi, phi, rho> => <3, xi, phi, rho1> by FormalAssign
    <3, xi, phi, rho> => <3, xi, phi, rho> by Literal
  <x, xi, phi, rho1> => <3, xi, phi, rho1> by GlobalVar
where rho1 = rho{x -> 3}`;

const { address, browser, close } = await start();
const page = await browser.newPage({ viewport: { width: 1180, height: 640 } });
await page.goto(address + fragment({ proof }));
await Promise.all([".drawing", "#problems li"].map((selector) => page.waitForSelector(selector)));
await page.screenshot({ path: fileURLToPath(new URL("../../docs/playground.png", import.meta.url)) });
await close();
