Attribute VB_Name = "RibbonCommands"
' The ribbon's buttons: read the selection, ask Python what to do, and do it.
Option Explicit
Option Private Module

Private Const MOST_AREAS As Long = 4

Public Sub OnRibbon(ByVal control As IRibbonControl)
    RunCommand control.Tag
End Sub

Public Sub RunCommand(ByVal commandName As String)
    Dim mended As Long, refused As Long, cause As String
    ForgetNewSheet
    On Error GoTo failed
    If commandName = "repair" Then
        If ActiveWorkbook Is Nothing Then Exit Sub
        MendWorkbook ActiveWorkbook, mended, refused
        PutSettingsBack
        TakeSteps CallCommand("repaired:" & mended & ":" & refused, Empty)
    ElseIf commandName = "check" Then
        If ActiveWorkbook Is Nothing Then Exit Sub
        TakeSteps CallCommand(commandName, SavedCopy(ActiveWorkbook))
    ElseIf commandName = "help" Or InStr(commandName, ":") > 0 Then
        TakeSteps CallCommand(commandName, Empty)
    Else
        TakeSteps CallCommand(commandName, SelectedAreas())
    End If
    OfferUndo
    Exit Sub
failed:
    cause = Err.Description
    RemoveNewSheet
    PutSettingsBack
    MsgBox FailedText() & cause, vbExclamation, TitleText()
End Sub

' Each row is a step's name and its arguments; xlreliab.hosts.actions.steps defines them.
Private Sub TakeSteps(ByVal steps As Variant)
    Dim i As Long, j As Long, row(0 To 5) As Variant
    For i = LBound(steps, 1) To UBound(steps, 1)
        For j = 0 To 5
            row(j) = steps(i, LBound(steps, 2) + j)
        Next j
        Select Case row(0)
            Case "message"
                MsgBox row(1), vbInformation, TitleText()
            Case "offer"
                If MsgBox(row(1), vbQuestion + vbYesNo, TitleText()) = vbYes Then OpenTemplate row(2)
            Case "template"
                OpenTemplate row(1)
            Case "browse"
                ThisWorkbook.FollowHyperlink row(1)
            Case "done"
                PutSettingsBack
            Case Else
                Draw row
        End Select
    Next i
End Sub

' Workbooks.Add opens an unsaved copy, so the template itself is never written to.
Private Sub OpenTemplate(ByVal templatePath As String)
    MendOnOpening Workbooks.Add(templatePath)
End Sub

' For each area: sheet, row, column, values, blank rows below, its first formula, that
' formula's table, and the sheet's own names.
Private Function SelectedAreas() As Variant
    Dim found() As Variant, areaCount As Long, i As Long
    If TypeName(Selection) <> "Range" Then Exit Function
    areaCount = Selection.Areas.Count
    If areaCount > MOST_AREAS Then areaCount = MOST_AREAS
    ReDim found(0 To areaCount - 1)
    For i = 1 To areaCount
        found(i - 1) = Described(UsedPart(WholeArray(Selection.Areas(i)), 1))
    Next i
    SelectedAreas = found
End Function

Private Function Described(ByVal area As Range) As Variant
    Dim firstFormula As String, used As Range, columnCount As Long
    Set used = area.Worksheet.UsedRange
    columnCount = used.Column + used.Columns.Count - area.Column
    If columnCount >= 1 And columnCount < area.Columns.Count Then
        Set area = area.Resize(area.Rows.Count, columnCount)
    End If
    If area.Cells(1, 1).HasFormula Then firstFormula = area.Cells(1, 1).Formula
    Described = Array(area.Worksheet.Name, area.Row, area.Column, area.Value2, RoomBelow(area), _
        firstFormula, TableName(area.Cells(1, 1)), LocalNames(area.Worksheet))
End Function

Private Function TableName(ByVal cell As Range) As String
    TableName = ""
    If Not cell.ListObject Is Nothing Then TableName = cell.ListObject.Name
End Function

Private Function LocalNames(ByVal owner As Worksheet) As String
    Dim defined As Object
    LocalNames = ""
    For Each defined In owner.Names
        LocalNames = LocalNames & " " & Mid$(defined.Name, InStrRev(defined.Name, "!") + 1)
    Next defined
End Function

' One cell of a table's result stands for the whole table.
Private Function WholeArray(ByVal area As Range) As Range
    Dim anyVersion As Object
    Set WholeArray = area
    If area.Rows.Count > 1 Or area.Columns.Count > 1 Then Exit Function
    If IsSpilled(area) Then
        Set anyVersion = area
        Set WholeArray = anyVersion.SpillParent.SpillingToRange
    ElseIf area.HasArray Then
        Set WholeArray = area.CurrentArray
    End If
End Function

Private Function RoomBelow(ByVal area As Range) As Long
    Dim nextRow As Long
    nextRow = area.Row + area.Rows.Count
    Do While RoomBelow < ROOM_TO_GROW And nextRow <= area.Worksheet.Rows.Count
        If Application.WorksheetFunction.CountA( _
            area.Worksheet.Cells(nextRow, area.Column).Resize(1, area.Columns.Count)) > 0 Then Exit Do
        RoomBelow = RoomBelow + 1
        nextRow = nextRow + 1
    Loop
End Function
