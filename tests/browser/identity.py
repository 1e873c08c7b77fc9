"""A mock OpenID Connect provider on loopback, which signs in whoever the test names."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

KEY = RSAKey.generate_key(2048, {"kid": "test"})


class Provider(ThreadingHTTPServer):
    email = nonce = ""

    @property
    def url(self):
        return f"http://127.0.0.1:{self.server_port}"

    def secrets(self, port):
        return f"""[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "a secret that only this test uses, long enough"
client_id = "salar"
client_secret = "unused"
server_metadata_url = "{self.url}/metadata"
"""


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, address = self.server.url, urlsplit(self.path)
        query = dict(parse_qsl(address.query))
        if address.path == "/authorize":
            self.server.nonce = query["nonce"]
            back = urlencode({"code": "code", "state": query["state"]})
            self.reply({}, 302, Location=f"{query['redirect_uri']}?{back}")
        elif address.path == "/keys":
            self.reply({"keys": [KEY.as_dict(private=False)]})
        else:
            self.reply(
                {
                    "issuer": url,
                    "authorization_endpoint": f"{url}/authorize",
                    "token_endpoint": f"{url}/token",
                    "jwks_uri": f"{url}/keys",
                }
            )

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        server, now = self.server, int(time.time())
        claims = {"iss": server.url, "aud": "salar", "sub": server.email, "email": server.email}
        claims |= {"iat": now, "exp": now + 600, "nonce": server.nonce}
        token = jwt.encode({"alg": "RS256", "kid": "test"}, claims, KEY)
        self.reply({"access_token": "unused", "token_type": "Bearer", "id_token": token})

    def reply(self, content, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())


@contextmanager
def running_provider():
    with Provider(("127.0.0.1", 0), Handler) as provider:
        threading.Thread(target=provider.serve_forever, daemon=True).start()
        yield provider
        provider.shutdown()
