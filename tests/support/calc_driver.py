"""Runs in the Python that has LibreOffice's `uno`. Each line in is a JSON call of one function below."""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    deadline = time.monotonic() + 180
    while True:
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)


context = connect(sys.argv[1])
desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)


def documents():
    return list(desktop.Components.createEnumeration())


def current():
    return desktop.CurrentComponent


def cells(address):
    sheet, _, local = address.rpartition("!")
    if current().NamedRanges.hasByName(address):
        return current().NamedRanges.getByName(address).ReferredCells
    return (current().Sheets.getByName(sheet) if sheet else current().Sheets[0]).getCellRangeByName(local)


def load(path=None):
    url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
    desktop.loadComponentFromURL(url, "_blank", 0, ()).CurrentController.Frame.activate()


def activate(index):
    documents()[index].CurrentController.Frame.activate()


def close_all():
    for document in documents():
        document.close(True)


def titles():
    return [document.Title for document in documents()]


def save(path):
    options = (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
    current().storeToURL(uno.systemPathToFileUrl(path), options)


def recalculate():
    current().calculateAll()


def modified():
    return current().isModified()


def enter(address, formula):
    setattr(cells(address), "ArrayFormula" if ":" in address else "Formula", str(formula))


def formula(address):
    return cells(address).Formula


def read(address):
    """Rows of values, with each error as `{"error": "#NUM!"}`."""
    block = cells(address)
    return [
        [
            {"error": block.getCellByPosition(column, row).String} if value is None else value
            for column, value in enumerate(values)
        ]
        for row, values in enumerate(block.DataArray)
    ]


def select(address):
    current().CurrentController.select(cells(address))


def edit(steps):
    """Each step is a name below and its arguments. Rows and columns count from 0. One `undo` takes them all back."""
    sheets = current().Sheets

    def put(sheet, row, column, value):
        kind = "String" if isinstance(value, str) else "Value"
        setattr(sheets[sheet].getCellByPosition(column, row), kind, value)

    def block(sheet, top, left, bottom, right):
        return sheets[sheet].getCellRangeByPosition(left, top, right, bottom).RangeAddress

    def cell(sheet, row, column):
        return sheets[sheet].getCellByPosition(column, row).CellAddress

    actions = {
        "type": put,
        "clear": lambda sheet, row, column: sheets[sheet].getCellByPosition(column, row).clearContents(23),
        "insert row": lambda sheet, row: sheets[sheet].Rows.insertByIndex(row, 1),
        "delete row": lambda sheet, row: sheets[sheet].Rows.removeByIndex(row, 1),
        "insert column": lambda sheet, column: sheets[sheet].Columns.insertByIndex(column, 1),
        "delete column": lambda sheet, column: sheets[sheet].Columns.removeByIndex(column, 1),
        "copy": lambda source, target: sheets[0].copyRange(cell(*target), block(*source)),
        "move": lambda source, target: sheets[0].moveRange(cell(*target), block(*source)),
        "rename": lambda sheet, name: sheets[sheet].setName(name),
        "copy sheet": lambda sheet, name: sheets.copyByName(sheet, name, sheets.Count),
    }
    current().UndoManager.enterUndoContext("Edit")
    for action, *arguments in steps:
        actions[action](*arguments)
    current().UndoManager.leaveUndoContext()


def undo():
    if current().UndoManager.isUndoPossible():
        current().UndoManager.undo()


def menu():
    """The commands of the Soffit menu, as LibreOffice's configuration holds them."""
    provider = context.ServiceManager.createInstance("com.sun.star.configuration.ConfigurationProvider")
    path = PropertyValue(Name="nodepath", Value="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar")
    menus = provider.createInstanceWithArguments("com.sun.star.configuration.ConfigurationAccess", (path,))

    def commands(entry):
        for name in sorted(entry.Submenu.ElementNames):
            item = entry.Submenu.getByName(name)
            yield from [(item.Title, item.URL)] if item.URL else commands(item)

    return dict(pair for name in menus.ElementNames for pair in commands(menus.getByName(name)))


def dispatch(url):
    helper = context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
    helper.executeDispatch(current().CurrentController.Frame, url, "_self", 0, ())


def bind(event, macro):
    """As Tools, Customize, Events does."""
    events = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster").Events
    binding = (PropertyValue(Name="EventType", Value="Script"), PropertyValue(Name="Script", Value=macro))
    uno.invoke(events, "replaceByName", (event, uno.Any("[]com.sun.star.beans.PropertyValue", binding)))


def leave():
    close_all()
    desktop.terminate()


for line in sys.stdin:
    name, *arguments = json.loads(line)
    try:
        reply = {"value": globals()[name](*arguments)}
    except Exception as error:
        reply = {"failure": repr(error)}
    print(json.dumps(reply), flush=True)
