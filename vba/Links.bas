Attribute VB_Name = "Links"
' Mends calls that show #NAME?: links to the add-in on another computer, and bare names
' in files that Excel did not write. It needs no Python, and changes no formula's meaning.
Option Explicit
Option Private Module

' A sheet with more formulas is searched on opening only if some cell shows #NAME?.
Private Const QUICK_SEARCH As Long = 50000

Public Sub MendOnOpening(ByVal book As Workbook)
    Dim page As Worksheet, mended As Long, refused As Long, wasSaved As Boolean, isBound As Boolean
    On Error GoTo done
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    isBound = MendLinks(book, mended, refused)
    For Each page In book.Worksheets
        If ShowsNameError(page) Then
            EnterAgain page, mended, refused
        ElseIf Not isBound Then
            If FormulaCount(page) <= QUICK_SEARCH Then EnterAgain page, mended, refused
        End If
    Next page
    If mended > 0 Then book.Saved = wasSaved
done:
End Sub

Public Sub MendWorkbook(ByVal book As Workbook, ByRef mended As Long, ByRef refused As Long)
    Dim page As Worksheet
    MendLinks book, mended, refused
    For Each page In book.Worksheets
        EnterAgain page, mended, refused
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

Private Sub EnterAgain(ByVal page As Worksheet, ByRef mended As Long, ByRef refused As Long)
    Dim formulas As Range, cell As Range, names As String, calculation As Long
    Set formulas = FormulaCells(page, False)
    If formulas Is Nothing Then Exit Sub
    names = FunctionNames()
    For Each cell In formulas.Cells
        If OurCall(cell.Formula, names) <> "" Then
            If StartsItsArray(cell) Then
                If calculation = 0 Then
                    calculation = Application.Calculation
                    Application.Calculation = xlCalculationManual
                End If
                If Entered(cell) Then mended = mended + 1 Else refused = refused + 1
            End If
        End If
    Next cell
    If calculation <> 0 Then Application.Calculation = calculation
End Sub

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
        If Not EnteredAsDynamic(cell) Then cell.Formula = Bare(cell.Formula)
    ElseIf Len(cell.Formula) <= 255 Then
        cell.CurrentArray.FormulaArray = Bare(cell.Formula)
    Else
        ' FormulaArray refuses a longer text, but replacing a name by itself enters it too.
        ours = OurCall(cell.Formula, FunctionNames())
        cell.CurrentArray.Replace ours, ours, xlPart
    End If
    Entered = True
failed:
End Function

' Where Excel has Formula2, setting Formula would stop a table from spilling.
Private Function EnteredAsDynamic(ByVal cell As Object) As Boolean
    On Error GoTo failed
    cell.Formula2 = Bare(cell.Formula2)
    EnteredAsDynamic = True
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

' The first of our functions that a formula calls, with its bracket.
Private Function OurCall(ByVal formulaText As String, ByVal names As String) As String
    Dim parts() As String, i As Long, start As Long
    parts = Split(UCase$(formulaText), "(")
    For i = 0 To UBound(parts) - 1
        For start = Len(parts(i)) To 1 Step -1
            If Not Mid$(parts(i), start, 1) Like "[A-Z0-9_]" Then Exit For
        Next start
        If InStr(names, " " & Mid$(parts(i), start + 1) & " ") > 0 Then
            OurCall = Mid$(parts(i), start + 1) & "("
            Exit Function
        End If
    Next i
End Function

Private Function ShowsNameError(ByVal page As Worksheet) As Boolean
    Dim errorCells As Range, cell As Range
    Set errorCells = FormulaCells(page, True)
    If errorCells Is Nothing Then Exit Function
    For Each cell In errorCells.Cells
        If IsError(cell.Value2) Then
            If CLng(cell.Value2) = xlErrName Then
                ShowsNameError = True
                Exit Function
            End If
        End If
    Next cell
End Function

Private Function FormulaCount(ByVal page As Worksheet) As Double
    Dim formulas As Range
    Set formulas = FormulaCells(page, False)
    If Not formulas Is Nothing Then FormulaCount = formulas.CountLarge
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
