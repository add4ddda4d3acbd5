apiVersion: v2
name: gatehouse
description: The front door for partner apps on an OpenSocial or AT Protocol platform
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
