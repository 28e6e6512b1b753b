"""The sidebar and the Share menu, which stand beside several pages."""
