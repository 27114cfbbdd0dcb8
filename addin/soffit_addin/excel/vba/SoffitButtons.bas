' The ribbon's one callback. The work is done in Python; this saves a copy, waits and shows the reply.
Option Explicit

Private Const ADDIN_FILE As String = "@ADDIN_FILE@"
Private Const REPLY_STATE As Long = 0
Private Const REPLY_MESSAGE As Long = 1
Private Const REPLY_PATH As Long = 2
Private Const REPLY_SHOW As Long = 3
Private Const REPLY_STATUS As Long = 4

Private busy As Boolean
Private stopAsked As Boolean

Public Sub SoffitPressed(control As IRibbonControl)
    If control.Tag = "stop" Then
        stopAsked = True
        Application.StatusBar = False
        Exit Sub
    End If
    ' Excel can end a waiting macro without an error, and Stop must then free the buttons.
    If busy And Not stopAsked Then
        Say "Soffit is still working. Wait for it, or press Stop.", vbInformation
        Exit Sub
    End If
    On Error GoTo Failed
    busy = True
    stopAsked = False
    ForgetFailures
    Select Case Split(control.Tag, ":")(0)
        Case "explain"
            ExplainCell
        Case "repair"
            RepairLinks
        Case "run", "share", "verify"
            SaveScratchCopy BookOnScreen()
            RunJob control.Tag, ActiveWorkbook.FullName
        Case Else
            RunJob control.Tag, ""
    End Select
    busy = False
    Exit Sub
Failed:
    busy = False
    Say Err.Description, vbExclamation
    Application.StatusBar = False
End Sub

Private Function BookOnScreen() As Workbook
    If ActiveWorkbook Is Nothing Then
        Err.Raise vbObjectError + 6, "Soffit", "Open a workbook first. If it is in Protected View, press Enable Editing."
    End If
    Set BookOnScreen = ActiveWorkbook
End Function

' The copy holds unsaved edits, and is a local file even where the workbook is on OneDrive.
Private Sub SaveScratchCopy(ByVal book As Workbook)
    Dim suffix As String, reply As Variant
    Select Case book.FileFormat
        Case xlOpenXMLWorkbook
            suffix = ".xlsx"
        Case xlOpenXMLWorkbookMacroEnabled
            suffix = ".xlsm"
        Case Else
            Err.Raise vbObjectError + 7, "Soffit", "Save this workbook as .xlsx or .xlsm first."
    End Select
    If Application.Calculation = xlCalculationManual Then Application.Calculate
    reply = Ask("control", "scratch", Array(suffix))
    book.SaveCopyAs reply(REPLY_PATH)
End Sub

Private Sub RunJob(ByVal verb As String, ByVal location As String)
    Dim reply As Variant
    Dim book As Workbook
    Dim openBooks As String
    For Each book In Application.Workbooks
        openBooks = openBooks & book.Name & vbLf
    Next book
    reply = Ask("control", "start", Array(verb, location, Application.DefaultFilePath, openBooks))
    Application.EnableCancelKey = xlErrorHandler
    On Error GoTo Interrupted
    Do While reply(REPLY_STATE) = "working"
        Application.StatusBar = "Soffit: " & reply(REPLY_STATUS)
        DoEvents
        reply = Ask("control", IIf(stopAsked, "stop", "wait"), Array(""))
    Loop
    On Error GoTo 0
    Application.StatusBar = False
    ShowReply reply
    Exit Sub
Interrupted:
    If Err.Number <> USER_INTERRUPT Then Err.Raise Err.Number, "Soffit", Err.Description
    stopAsked = True
    Resume Next
End Sub

Private Sub ShowReply(ByVal reply As Variant)
    Dim book As Workbook
    Select Case reply(REPLY_SHOW)
        Case "workbook"
            Application.Workbooks.Open reply(REPLY_PATH)
        Case "untitled"
            Application.Workbooks.Add reply(REPLY_PATH)
        Case "selftest"
            Set book = Application.Workbooks.Add(reply(REPLY_PATH))
            EnterAgain book.Worksheets(1).UsedRange
            Application.Calculate
            Say book.Names("verdict").RefersToRange.Value2, vbInformation
        Case "page"
            Application.ThisWorkbook.FollowHyperlink reply(REPLY_PATH)
    End Select
    If reply(REPLY_MESSAGE) <> "" Then
        Say reply(REPLY_MESSAGE), IIf(reply(REPLY_STATE) = "failed", vbExclamation, vbInformation)
    End If
End Sub

' A formula read from a file may stay unbound to an add-in's function until it is entered.
Private Sub EnterAgain(ByVal area As Range)
    Dim cell As Range
    For Each cell In area.Cells
        If cell.HasFormula Then cell.Formula = cell.Formula
    Next cell
End Sub

' The cell is calculated again while Python listens, so the reason is never that of an earlier call.
Private Sub ExplainCell()
    Dim target As Range
    Dim reply As Variant
    BookOnScreen
    If ActiveCell Is Nothing Then Err.Raise vbObjectError + 8, "Soffit", "Select a cell first."
    Set target = FormulaBehind(ActiveCell)
    Ask "control", "listen", Array("")
    target.Calculate
    reply = Ask("control", "explain", Array(CStr(target.Cells(1, 1).Formula), ActiveCell.Value2, _
        ActiveCell.Row, ActiveCell.Column, target.Row, target.Column, target.Rows.Count, target.Columns.Count))
    Say IIf(LastFailure = "", reply(REPLY_MESSAGE), LastFailure), vbInformation
End Sub

' The cell is late bound because Excel 2019 and earlier have no HasSpill.
Private Function FormulaBehind(ByVal cell As Object) As Range
    Dim spilled As Boolean
    On Error Resume Next
    spilled = cell.HasSpill
    On Error GoTo 0
    If spilled Then
        Set FormulaBehind = cell.SpillParent.SpillingToRange
    ElseIf cell.HasArray Then
        Set FormulaBehind = cell.CurrentArray
    Else
        Set FormulaBehind = cell
    End If
End Function

' Excel stores a call as a link to the add-in's file, so one changed link mends every formula and name.
Private Sub RepairLinks()
    Dim links As Variant, link As Variant
    Dim fileName As String
    Dim mended As Long
    links = BookOnScreen().LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each link In links
            fileName = Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1)
            If LCase$(fileName) = LCase$(ADDIN_FILE) And LCase$(link) <> LCase$(Application.ThisWorkbook.FullName) Then
                ActiveWorkbook.ChangeLink link, Application.ThisWorkbook.FullName, xlLinkTypeExcelLinks
                mended = mended + 1
            End If
        Next link
    End If
    If mended = 0 Then
        Say "No formula here carries another PC's add-in path.", vbInformation
    Else
        Application.CalculateFull
        Say "The formulas now use this PC's add-in. Save the workbook to keep the change.", vbInformation
    End If
End Sub
