FROM node:24-bookworm-slim AS package
WORKDIR /source
COPY . .
RUN npm pack

FROM node:24-bookworm-slim
WORKDIR /srv/keyturn
COPY --from=package /source/keyturn-*.tgz ./
RUN npm install --prefix . --no-audit --no-fund ./keyturn-*.tgz
RUN install -d -m 700 -o node -g node /data
ENV DATA_DIR=/data HOST=0.0.0.0 PATH=/srv/keyturn/node_modules/.bin:$PATH
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:' + (process.env.PORT || 3000) + '/readyz').then((r) => process.exit(r.ok ? 0 : 1))"
CMD ["keyturn", "start"]
