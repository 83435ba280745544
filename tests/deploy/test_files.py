"""The Compose and Kubernetes files agree with each other, with the image and with certlatd."""
import os
import re
import subprocess
import unittest
from pathlib import Path

import yaml

DEPLOY = Path(__file__).resolve().parents[2] / "deploy"
HAND_BACK_SECONDS = 5


def load(name):
    return yaml.safe_load((DEPLOY / name).read_text())


def certlatd(flag):
    return subprocess.run([os.environ["CERTLATD"], flag], capture_output=True, text=True,
                          check=True).stdout


class FilesTest(unittest.TestCase):
    def setUp(self):
        self.help = certlatd("--help")
        self.drain = int(re.search(r"--drain-seconds SECONDS\D+(\d+)", self.help)[1])
        self.port = int(re.search(r"EXPOSE (\d+)", (DEPLOY / "Dockerfile").read_text())[1])

    def test_every_variable_is_one_that_the_server_reads(self):
        names = {name for file in ("Dockerfile", "compose.yaml")
                 for name in re.findall(r"CERTLATD_\w+", (DEPLOY / file).read_text())}
        self.assertIn("CERTLATD_LISTEN", names)
        for name in names:
            self.assertIn(f"Env:{name})", self.help)

    def test_compose(self):
        services = load("compose.yaml")["services"]
        upstream = re.search(r"^ *server (\w+):(\d+)", (DEPLOY / "nginx.conf").read_text(), re.M)
        server = services[upstream[1]]
        self.assertEqual(int(upstream[2]), self.port)
        build = server["build"]
        self.assertTrue((DEPLOY / build["context"] / build["dockerfile"]).exists())
        self.assertGreater(int(server["stop_grace_period"][:-1]), self.drain + HAND_BACK_SECONDS)
        self.assertEqual(services["proxy"]["ports"], [f"127.0.0.1:{self.port}:{self.port}"])

    def test_kubernetes(self):
        deployment, service, autoscaler, budget = (
            load(f"kubernetes/{name}.yaml")
            for name in ("deployment", "service", "autoscaler", "disruption_budget"))
        pod = deployment["spec"]["template"]
        for selector in (deployment["spec"]["selector"]["matchLabels"], service["spec"]["selector"],
                         budget["spec"]["selector"]["matchLabels"]):
            self.assertEqual(selector, pod["metadata"]["labels"])
        self.assertEqual(autoscaler["spec"]["scaleTargetRef"]["name"],
                         deployment["metadata"]["name"])
        self.assertGreater(pod["spec"]["terminationGracePeriodSeconds"],
                           self.drain + HAND_BACK_SECONDS)

        (container,) = pod["spec"]["containers"]
        flags = dict(argument.split("=") for argument in container["args"])
        for flag in flags:
            self.assertIn(f"  {flag} ", self.help)
        ports = {port["name"]: port["containerPort"] for port in container["ports"]}
        self.assertEqual({ports[service["spec"]["ports"][0]["targetPort"]],
                          int(flags["--listen"].split(":")[1]),
                          container["readinessProbe"]["grpc"]["port"],
                          container["livenessProbe"]["tcpSocket"]["port"]}, {self.port})
        self.assertEqual(flags["--token-file"],
                         container["volumeMounts"][0]["mountPath"] + "/token")
        self.assertEqual(container["image"].split(":")[1], certlatd("--version").split()[1])
