"""One module per subcommand. Each imports its work only when it runs, so that start-up stays quick."""
