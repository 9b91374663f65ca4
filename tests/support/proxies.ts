import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect } from "node:tls";
import { ROOT } from "./server.ts";
import { until } from "./wait.ts";

// Different sites to a browser, and all on loopback.
export const LOGIN_HOST = "login.localhost";
export const APP_HOST = "wiki.localhost";

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

export function isInstalled(tool) {
  return spawnSync(tool, [tool === "nginx" ? "-v" : "version"], { env }).status === 0;
}

/** The shipped file, with only its names, ports and certificates changed. */
function nginx(folder, { port, keyturnPort, appPort }) {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout privkey.pem -out fullchain.pem";
  execFileSync("openssl", request.split(" "), { cwd: folder, stdio: "ignore" });
  const site = readFileSync(join(ROOT, "deploy/nginx.conf"), "utf8")
    .replaceAll(/\/etc\/letsencrypt\/live\/[^/]+/g, folder)
    .replaceAll("listen 443", `listen 127.0.0.1:${port}`)
    .replace("listen 80", `listen unix:${folder}/plain.sock`)
    .replaceAll("login.example.com", LOGIN_HOST)
    .replaceAll("wiki.example.org", APP_HOST)
    .replace(":3000", `:${keyturnPort}`)
    .replace(":8080", `:${appPort}`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${folder}/${use};`,
  );
  const whole = `daemon off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(" ")}\n${site} }`;
  writeFileSync(join(folder, "nginx.conf"), whole);
  return spawn("nginx", ["-e", "stderr", "-c", join(folder, "nginx.conf")], { env });
}

/** The shipped file as it is, with Caddy's own certificate authority kept out of the machine's trust store. */
function caddy(folder, { port, keyturnPort, appPort }) {
  const options = [
    "admin off",
    "local_certs",
    "skip_install_trust",
    "auto_https disable_redirects",
    "default_bind 127.0.0.1",
  ];
  writeFileSync(join(folder, "Caddyfile"), `{\n${options.join("\n")}\n}\nimport "${join(ROOT, "deploy/Caddyfile")}"\n`);
  const settings = {
    LOGIN_HOST: `${LOGIN_HOST}:${port}`,
    APP_HOST: `${APP_HOST}:${port}`,
    KEYTURN_UPSTREAM: `127.0.0.1:${keyturnPort}`,
    APP_UPSTREAM: `127.0.0.1:${appPort}`,
  };
  return spawn("caddy", ["run"], {
    cwd: folder,
    env: { ...env, ...settings, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder },
  });
}

function speaksTls(port, servername) {
  const socket = connect({ host: "127.0.0.1", port, servername, rejectUnauthorized: false });
  return once(socket, "secureConnect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Starts a real reverse proxy that ends TLS for both hosts, and returns the function that stops it. */
export async function startProxy(name, ports) {
  const folder = mkdtempSync(join(tmpdir(), "keyturn-proxy-"));
  chmodSync(folder, 0o755);
  const child = { nginx, caddy }[name](folder, ports);
  const closed = once(child, "close");
  let output = "";
  child.stderr.on("data", (text) => {
    output += text;
  });
  await until(async () => {
    if (child.exitCode !== null) throw new Error(`${name} did not start:\n${output}`);
    return (await speaksTls(ports.port, LOGIN_HOST)) && speaksTls(ports.port, APP_HOST);
  }, name);
  return async () => {
    child.kill();
    await closed;
    rmSync(folder, { recursive: true, force: true });
  };
}
