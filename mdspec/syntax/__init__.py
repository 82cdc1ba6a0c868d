"""From text to a tree. `grammar/mds.lark` is the only definition of the syntax."""
