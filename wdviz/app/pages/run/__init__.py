"""The Run view: the player, its "Why?" menu, and the tables below it."""
