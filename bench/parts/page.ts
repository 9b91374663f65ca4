import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { findChromium } from "../../tests/support/chromium.ts";
import { startKeyturn } from "../keyturn.ts";

function layoutShift(): Promise<number> {
  let total = 0;
  const observer = new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) total += entry.value;
  });
  observer.observe({ type: "layout-shift", buffered: true });
  return new Promise((resolve) => setTimeout(() => resolve(total), 1000));
}

/** What Chromium fetches for `/login`. */
export async function page(): Promise<object> {
  await using server = await startKeyturn();
  await using browser = await chromium.launch({ executablePath: await findChromium() });
  const tab = await browser.newPage({ viewport: { width: 360, height: 740 } });
  const requests = [];
  tab.on("request", (request) => requests.push(request));
  await tab.goto(`${server.origin}/login`, { waitUntil: "networkidle" });

  let scriptBytes = 0;
  for (const request of requests.filter((candidate) => candidate.resourceType() === "script")) {
    scriptBytes += gzipSync(await (await request.response()).body()).length;
  }
  return {
    loginScriptsGzippedKb: scriptBytes / 1000,
    loginThirdPartyRequests: requests.filter((request) => !request.url().startsWith(`${server.origin}/`)).length,
    loginLayoutShift: await tab.evaluate(layoutShift),
  };
}
