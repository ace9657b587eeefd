from aco_ui import shell; shell.enter('ant')
