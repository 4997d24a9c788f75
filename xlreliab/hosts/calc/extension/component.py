"""What LibreOffice loads. The builder puts this file at the root of the .oxt."""

import unohelper
from xlreliab_calc import functions, menu

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(functions.create, functions.SERVICE, (functions.SERVICE,))
g_ImplementationHelper.addImplementation(menu.Menu, menu.SERVICE, (menu.SERVICE,))
