"""The result classes, and their JSON documents."""
