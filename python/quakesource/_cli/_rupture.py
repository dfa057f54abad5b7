import click


@click.command()
def rupture() -> None:
    pass
