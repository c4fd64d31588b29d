"""The typed study config: one module for each section of `config/config.yaml`."""

CONFIG_FILE = "config/config.yaml"
