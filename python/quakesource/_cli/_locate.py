import click


@click.command()
def locate() -> None:
    pass
