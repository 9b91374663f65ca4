/** Settles only if the Back button restores this page, so that a control stays busy until the page is gone. */
export function pageLeft(): Promise<void> {
  return new Promise((restored) => addEventListener("pageshow", (event) => event.persisted && restored()));
}

/** A browser carries a fragment through the redirects to the sign-in page, and never tells the server of it. */
export function withCarriedFragment(address: string): string {
  return address.includes("#") ? address : address + location.hash;
}

export function leaveFor(address: string): Promise<void> {
  const target = new URL(address, location.href);
  const samePage = target.href.split("#")[0] === location.href.split("#")[0];
  location.assign(target);
  // Going to a fragment of the same page loads nothing by itself.
  if (samePage && target.hash) location.reload();
  return pageLeft();
}
