"""Certificates for the TLS servers that tests start on loopback."""

import subprocess


def self_signed(folder, name="IP:127.0.0.1"):
    """Gives the paths of a certificate and its key."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
    details = ["-subj", "/CN=test", "-addext", f"subjectAltName={name}"]
    details += ["-addext", "keyUsage=digitalSignature,keyCertSign"]
    files = ["-out", certificate, "-keyout", key]
    subprocess.run([*command.split(), *details, *files], check=True, capture_output=True)
    return certificate, key
