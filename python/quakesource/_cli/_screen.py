import click


@click.command()
def screen() -> None:
    pass
