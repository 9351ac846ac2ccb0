"""Tables and YAML are read here, as people save them."""
