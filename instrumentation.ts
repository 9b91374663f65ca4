import type { Instrumentation } from "next";
import { currentSite } from "./lib/site/site.ts";

/** A page that fails gets a structured log line too. Handlers log their own. */
export const onRequestError: Instrumentation.onRequestError = (err, _request, { routePath }) => {
  currentSite().log.error({ event: "page_failed", path: routePath, err });
};
