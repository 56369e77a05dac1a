"""The release. The extension has no package metadata to read it from."""

VERSION = "0.1.0"
