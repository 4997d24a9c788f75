Attribute VB_Name = "Links"
' Mends calls that show #NAME?: links to the add-in on another computer, and bare names
' in files that Excel did not write. It needs no Python, and changes no formula's meaning.
Option Explicit
Option Private Module

' Past this many formulas in a workbook, a sheet is searched on opening only if one of our
' calls on it shows #NAME?.
Private Const QUICK_SEARCH As Long = 50000
' How many of a workbook's error cells are looked at for that, and how many of them cost as
' much as one question to Excel.
Private Const ERROR_SEARCH As Long = 1000000
Private Const COST_OF_ASKING As Long = 200
Private Const NO_SUCH_MEMBER As Long = 438

Public Sub MendOnOpening(ByVal book As Workbook)
    Dim page As Worksheet, mended As Long, refused As Long, wasSaved As Boolean, isBound As Boolean
    Dim searched As Double, formulaCount As Double, allowance As Double
    On Error GoTo done
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    allowance = ERROR_SEARCH
    isBound = MendLinks(book, mended, refused)
    For Each page In book.Worksheets
        If ShowsUnboundCall(page, allowance) Then
            EnterAgain FormulaCells(page, False), mended, refused
        ElseIf Not isBound Then
            formulaCount = CountOf(FormulaCells(page, False))
            If searched + formulaCount <= QUICK_SEARCH Then
                searched = searched + formulaCount
                EnterAgain FormulaCells(page, False), mended, refused
            End If
        End If
    Next page
    PutSettingsBack
    If mended > 0 Then book.Saved = wasSaved
done:
    PutSettingsBack
End Sub

' The caller puts Excel's settings back.
Public Sub MendWorkbook(ByVal book As Workbook, ByRef mended As Long, ByRef refused As Long)
    Dim page As Worksheet
    MendLinks book, mended, refused
    For Each page In book.Worksheets
        If page.ProtectContents Then
            ' SpecialCells is refused here, and the user should learn what stays unmended.
            EnterAgain page.UsedRange, mended, refused
        Else
            EnterAgain FormulaCells(page, False), mended, refused
        End If
    Next page
End Sub

' Excel 2016 has no HasSpill, so the member is looked up only when it runs.
Public Function IsSpilled(ByVal cell As Object) As Boolean
    On Error Resume Next
    IsSpilled = cell.HasSpill
End Function

' True if the workbook has a link to the add-in.
Private Function MendLinks(ByVal book As Workbook, ByRef mended As Long, ByRef refused As Long) As Boolean
    Dim sources As Variant, source As Variant
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        If LCase$(Right$("\" & Replace(source, "/", "\"), Len(ADD_IN_NAME) + 1)) = "\" & ADD_IN_NAME Then
            MendLinks = True
            If StrComp(source, ThisWorkbook.FullName, vbTextCompare) <> 0 Then
                If Relinked(book, source) Then mended = mended + 1 Else refused = refused + 1
            End If
        End If
    Next source
End Function

Private Function Relinked(ByVal book As Workbook, ByVal source As String) As Boolean
    On Error GoTo failed
    book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Relinked = True
failed:
End Function

Private Sub EnterAgain(ByVal formulas As Range, ByRef mended As Long, ByRef refused As Long)
    Dim cell As Range, names As String
    If formulas Is Nothing Then Exit Sub
    names = FunctionNames()
    For Each cell In formulas.Cells
        If OurCall(FormulaOf(cell), names) <> "" Then
            If StartsItsArray(cell) Then
                SetSettingsAside
                If Entered(cell) Then mended = mended + 1 Else refused = refused + 1
            End If
        End If
    Next cell
End Sub

' Reading fails for a hidden formula, and for a very long text.
Private Function FormulaOf(ByVal cell As Range) As String
    On Error Resume Next
    If cell.HasFormula Then FormulaOf = cell.Formula
End Function

Private Function IsFixedArray(ByVal cell As Range) As Boolean
    If Not IsSpilled(cell) Then IsFixedArray = cell.HasArray
End Function

Private Function StartsItsArray(ByVal cell As Range) As Boolean
    StartsItsArray = True
    If IsFixedArray(cell) Then
        StartsItsArray = (cell.Row = cell.CurrentArray.Row And cell.Column = cell.CurrentArray.Column)
    End If
End Function

' A protected sheet is left alone, as is a cell whose format would turn the formula into text.
Private Function Entered(ByVal cell As Range) As Boolean
    Dim ours As String
    On Error GoTo failed
    If cell.Worksheet.ProtectContents Or cell.NumberFormat = "@" Then Exit Function
    If Not IsFixedArray(cell) Then
        EnterPlain cell
    ElseIf Not EnteredAsArray(cell.CurrentArray, Bare(cell.Formula)) Then
        ' Replacing a name by itself enters a formula too. Replace would take any option
        ' that is left out from the user's last search.
        ours = OurCall(cell.Formula, FunctionNames())
        cell.CurrentArray.Replace What:=ours, Replacement:=ours, LookAt:=xlPart, _
            MatchCase:=True, SearchFormat:=False, ReplaceFormat:=False
    End If
    Entered = True
failed:
End Function

' Where Excel has Formula2, setting Formula would stop a table from spilling.
Private Sub EnterPlain(ByVal cell As Object)
    Dim fault As Long
    On Error Resume Next
    cell.Formula2 = Bare(cell.Formula2)
    fault = Err.Number
    On Error GoTo 0
    If fault = NO_SUCH_MEMBER Then
        cell.Formula = Bare(cell.Formula)
    ElseIf fault <> 0 Then
        Err.Raise fault
    End If
End Sub

' FormulaArray takes 255 characters at most, and counts them in the R1C1 style.
Public Function EnteredAsArray(ByVal area As Range, ByVal formulaText As String) As Boolean
    On Error GoTo failed
    area.FormulaArray = formulaText
    EnteredAsArray = True
failed:
End Function

' Excel marks a name that it did not know when the file was saved. Texts in quotes stay as they are.
Private Function Bare(ByVal formulaText As String) As String
    Dim parts() As String, i As Long
    parts = Split(formulaText, """")
    For i = 0 To UBound(parts) Step 2
        parts(i) = Replace(parts(i), "_xludf.", "", 1, -1, vbTextCompare)
    Next i
    Bare = Join(parts, """")
End Function

' The first of our functions that a formula calls, as it is spelled there, with its bracket.
' A name after "!" is another file's, and entering it would make Excel ask for that file.
Private Function OurCall(ByVal formulaText As String, ByVal names As String) As String
    Dim parts() As String, i As Long, start As Long
    parts = Split(formulaText, "(")
    For i = 0 To UBound(parts) - 1
        For start = Len(parts(i)) To 1 Step -1
            If Not Mid$(parts(i), start, 1) Like "[A-Za-z0-9_!]" Then Exit For
        Next start
        If InStr(names, " " & UCase$(Mid$(parts(i), start + 1)) & " ") > 0 Then
            OurCall = Mid$(parts(i), start + 1) & "("
            Exit Function
        End If
    Next i
End Function

' Whether one of our calls shows #NAME?. It reads errors a block at a time, within the allowance.
Private Function ShowsUnboundCall(ByVal page As Worksheet, ByRef allowance As Double) As Boolean
    Dim errorCells As Range, area As Range, rowCount As Double
    If allowance <= 0 Then Exit Function
    Set errorCells = FormulaCells(page, True)
    If errorCells Is Nothing Then Exit Function
    For Each area In errorCells.Areas
        rowCount = Int(allowance / area.Columns.Count) + 1
        If rowCount > area.Rows.Count Then rowCount = area.Rows.Count
        ShowsUnboundCall = HasUnboundCall(area.Resize(rowCount, area.Columns.Count), allowance)
        If ShowsUnboundCall Or allowance <= 0 Then Exit Function
    Next area
End Function

Private Function HasUnboundCall(ByVal area As Range, ByRef allowance As Double) As Boolean
    Dim shown As Variant, names As String, i As Long, j As Long
    If area.CountLarge = 1 Then
        ReDim shown(1 To 1, 1 To 1)
        shown(1, 1) = area.Value2
    Else
        shown = area.Value2
    End If
    allowance = allowance - COST_OF_ASKING
    For i = 1 To UBound(shown, 1)
        For j = 1 To UBound(shown, 2)
            allowance = allowance - 1
            If IsNameError(shown(i, j)) Then
                If names = "" Then names = FunctionNames()
                HasUnboundCall = (OurCall(FormulaOf(area.Cells(i, j)), names) <> "")
                allowance = allowance - COST_OF_ASKING
                If HasUnboundCall Or allowance <= 0 Then Exit Function
            End If
        Next j
    Next i
End Function

Private Function IsNameError(ByVal shown As Variant) As Boolean
    If IsError(shown) Then IsNameError = (CLng(shown) = xlErrName)
End Function

Private Function CountOf(ByVal formulas As Range) As Double
    If Not formulas Is Nothing Then CountOf = formulas.CountLarge
End Function

' SpecialCells fails when it finds nothing.
Private Function FormulaCells(ByVal page As Worksheet, ByVal errorsOnly As Boolean) As Range
    On Error Resume Next
    If errorsOnly Then
        Set FormulaCells = page.Cells.SpecialCells(xlCellTypeFormulas, xlErrors)
    Else
        Set FormulaCells = page.Cells.SpecialCells(xlCellTypeFormulas)
    End If
End Function
