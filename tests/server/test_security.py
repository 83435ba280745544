"""Tokens and certificates, on every call."""
import subprocess

import grpc

from harness import ServerTest, Status, Stream, start

TOKEN = "open-sesame-5d1c"


def bearer(token):
    return [("authorization", "Bearer " + token)]


class SecurityTest(ServerTest):
    def make_key_pair(self, name):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", f"{name}.key", "-out",
                        f"{name}.pem"], cwd=self.folder, check=True, capture_output=True)

    def credentials(self, name=None):
        files = ["server.pem", f"{name}.key", f"{name}.pem"] if name else ["server.pem"]
        return grpc.ssl_channel_credentials(*[(self.folder / file).read_bytes() for file in files])

    def assert_every_call_gets(self, status, server, channel, metadata=()):
        options = {"channel": channel, "metadata": metadata}
        self.assertEqual(Stream(channel, metadata).send(start=start()).finish()[1], status)
        self.assert_status(status, server.solve, start(), **options)
        self.assert_status(status, server.info, **options)
        for version in ("v1", "v1alpha"):
            self.assert_status(status, server.reflect, version, list_services="", **options)

    def test_a_token(self):
        (self.folder / "token").write_text(TOKEN + "\r\n")
        for server in (self.serve("--token-file", "token"),
                       self.serve(env={"CERTLAT_TOKEN": TOKEN, "GRPC_VERBOSITY": "debug",
                                       "GRPC_TRACE": "http"})):
            for wrong in ((), bearer(""), bearer(TOKEN[:-1]), bearer(TOKEN[:-1] + "x"),
                          bearer(TOKEN + "x"), [("authorization", TOKEN)]):
                self.assert_every_call_gets(Status.UNAUTHENTICATED, server, server.channel, wrong)
            self.assertTrue(server.is_serving())
            self.assert_works(server, metadata=bearer(TOKEN))
            self.assertEqual(server.metric("certlat_refused_calls_total"), 30)
            self.assertNotIn("sesame", str(server.log()))

    def test_tls(self):
        self.make_key_pair("server")
        server = self.serve("--tls-cert", "server.pem", "--tls-key", "server.key")
        self.assert_works(server, channel=server.connect(self.credentials()))
        self.assert_every_call_gets(Status.UNAVAILABLE, server, server.channel)

    def test_mutual_tls_with_a_token(self):
        for name in ("server", "client", "stranger"):
            self.make_key_pair(name)
        server = self.serve("--tls-cert", "server.pem", "--tls-key", "server.key",
                            "--tls-client-ca", "client.pem", env={"CERTLAT_TOKEN": TOKEN})
        known, anonymous, stranger = (server.connect(self.credentials(name))
                                      for name in ("client", None, "stranger"))
        self.assert_works(server, channel=known, metadata=bearer(TOKEN))
        self.assert_every_call_gets(Status.UNAUTHENTICATED, server, known)
        self.assert_every_call_gets(Status.UNAUTHENTICATED, server, anonymous, bearer(TOKEN))
        self.assert_every_call_gets(Status.UNAVAILABLE, server, stranger, bearer(TOKEN))
        self.assertTrue(server.is_serving(channel=anonymous))

    def test_listening_beyond_loopback_needs_a_decision(self):
        for address in ("0.0.0.0:0", "[::]:0"):
            self.assert_will_not_start("--allow-unauthenticated", "--listen", address)
        self.assert_will_not_start("--allow-unauthenticated", "--listen", "0.0.0.0:0",
                                   env={"CERTLATD_ALLOW_UNAUTHENTICATED": "false"})

    def test_half_made_settings_never_open_the_server(self):
        self.make_key_pair("server")
        self.make_key_pair("other")
        (self.folder / "empty").write_text("\n")
        (self.folder / "lines").write_text("one\ntwo\n")
        for words, *flags in (("--token-file", "--token-file", "empty"),
                              ("--token-file", "--token-file", "missing"),
                              ("one line", "--token-file", "lines"),
                              ("--tls-key", "--tls-cert", "server.pem"),
                              ("--tls-cert", "--tls-client-ca", "server.pem"),
                              ("PEM", "--tls-cert", "lines", "--tls-key", "server.key"),
                              ("key", "--tls-cert", "server.pem", "--tls-key", "other.key")):
            self.assert_will_not_start(words, "--listen", "127.0.0.1:0", *flags)
        self.assert_will_not_start("CERTLAT_TOKEN", "--listen", "127.0.0.1:0",
                                   env={"CERTLAT_TOKEN": ""})
