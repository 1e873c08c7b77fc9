from salmon_core.cli.main import run

run()
